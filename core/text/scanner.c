#include "text/scanner.h"

#include "base/number.h"

#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MAX_NUMBER_LENGTH = 400, MAX_QUOTED = 40 };

/* Volumes and squared areas then stay finite. */
static const double MAX_COORDINATE = 1e50;

static bool is_line_break(char c) { return c == '\n' || c == '\r'; }
static bool is_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

static size_t line_of(const afc_scanner *s, const char *place) {
    size_t line = 1;
    for (const char *c = s->begin; c < place && c + 1 < s->end; c++) {
        line += *c == '\n' || (*c == '\r' && c[1] != '\n');
    }
    return line;
}

bool afc_scan_fail(afc_scanner *s, const char *place, const char *format, ...) {
    if (s->failed) {
        return false;
    }
    s->failed = true;
    char cause[sizeof s->error->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    if (!place) {
        return AFC_FAIL(s->error, AFC_BAD_INPUT, "%s: %s", s->label, cause);
    }
    if (s->binary_file) {
        return AFC_FAIL(s->error, AFC_BAD_INPUT, "%s: byte %td: %s", s->label, place - s->begin,
                        cause);
    }
    return AFC_FAIL(s->error, AFC_BAD_INPUT, "%s:%zu: %s", s->label, line_of(s, place), cause);
}

/* The start of the latest word, with '?' for what a terminal would not show as it is. */
static void quote_word(const afc_scanner *s, char quoted[MAX_QUOTED + 1]) {
    size_t length = 0;
    for (const char *c = s->item; c < s->at && length < MAX_QUOTED; c++) {
        quoted[length++] = (char)(*c >= ' ' && *c <= '~' ? *c : '?');
    }
    quoted[length] = '\0';
}

bool afc_scan_unexpected(afc_scanner *s, const char *what) {
    if (s->at == s->end) {
        return afc_scan_fail(s, s->end, "the file is truncated: it ends where %s should be", what);
    }
    char found[MAX_QUOTED + 1];
    quote_word(s, found);
    return afc_scan_fail(s, s->item, "expected %s, not '%s'%s", what, found,
                         strchr(found, ',') ? "; write a decimal point, not a comma" : "");
}

bool afc_scan_word(afc_scanner *s) {
    while (s->at < s->end && (is_space(*s->at) || (s->comments && *s->at == '#'))) {
        if (*s->at++ == '#') {
            afc_scan_skip_line(s);
        }
    }
    s->item = s->at;
    while (s->at < s->end && !is_space(*s->at) && !(s->comments && *s->at == '#')) {
        s->at++;
    }
    return !s->failed && s->at > s->item;
}

bool afc_scan_is(const afc_scanner *s, const char *word) {
    const size_t length = (size_t)(s->at - s->item);
    return length == strlen(word) && strncasecmp(s->item, word, length) == 0;
}

bool afc_scan_at_line_end(const afc_scanner *s) {
    const char *c = s->at;
    while (c < s->end && is_space(*c) && !is_line_break(*c)) {
        c++;
    }
    return c == s->end || is_line_break(*c);
}

void afc_scan_skip_line(afc_scanner *s) {
    while (s->at < s->end && !is_line_break(*s->at)) {
        s->at++;
    }
    s->at += s->at < s->end && *s->at == '\r';
    s->at += s->at < s->end && *s->at == '\n';
}

static bool take_bytes(afc_scanner *s, void *value, int width) {
    s->item = s->at;
    if (s->end - s->at < width) {
        s->at = s->end;
        return false;
    }
    for (int k = 0; k < width; k++) {
        ((char *)value)[k] = s->at[s->swapped ? width - 1 - k : k];
    }
    s->at += width;
    return true;
}

static bool take_integer(afc_scanner *s, int width, int64_t *value) {
    if (s->binary && width == sizeof(int32_t)) {
        int32_t narrow = 0;
        const bool ok = take_bytes(s, &narrow, sizeof narrow);
        *value = narrow;
        return ok;
    }
    if (s->binary) {
        return take_bytes(s, value, sizeof *value);
    }
    if (!afc_scan_word(s)) {
        return false;
    }
    const char *digits = s->item + (*s->item == '-' || *s->item == '+');
    for (const char *c = digits; c < s->at; c++) {
        if (*c < '0' || *c > '9' || __builtin_mul_overflow(*value, 10, value) ||
            __builtin_add_overflow(*value, *c - '0', value)) {
            return false;
        }
    }
    *value = *s->item == '-' ? -*value : *value;
    return digits < s->at;
}

int64_t afc_scan_integer(afc_scanner *s, int width, int64_t minimum, int64_t maximum,
                         const char *what) {
    int64_t value = 0;
    if (s->failed || !take_integer(s, width, &value)) {
        afc_scan_unexpected(s, what);
    } else if (value < minimum || value > maximum) {
        afc_scan_fail(s, s->item, "expected %s from %" PRId64 " to %" PRId64 ", not %" PRId64, what,
                      minimum, maximum, value);
    }
    return s->failed ? 0 : value;
}

int32_t afc_scan_int(afc_scanner *s, const char *what) {
    return (int32_t)afc_scan_integer(s, sizeof(int32_t), -INT32_MAX, INT32_MAX, what);
}

int64_t afc_scan_count(afc_scanner *s, int width, const char *things) {
    const int64_t count = afc_scan_integer(s, width, 0, INT64_MAX, "a count");
    if (count > (s->end - s->at) / 2) {
        afc_scan_fail(s, s->item,
                      "the header promises %" PRId64 " %s, but only %td bytes follow: the file is "
                      "truncated or the count is wrong",
                      count, things, s->end - s->at);
    }
    return s->failed ? 0 : count;
}

static bool take_real(afc_scanner *s, double *value) {
    if (s->binary) {
        return take_bytes(s, value, sizeof *value);
    }
    if (!afc_scan_word(s) || s->at - s->item > MAX_NUMBER_LENGTH) {
        return false;
    }
    char text[MAX_NUMBER_LENGTH + 1];
    const size_t length = (size_t)(s->at - s->item);
    memcpy(text, s->item, length);
    text[length] = '\0';
    char *end = NULL;
    *value = strtod(text, &end);
    afc_error ignored;
    return end == text + length ||
           (strlen(text) == length && afc_parse_real(text, "", value, &ignored));
}

double afc_scan_real(afc_scanner *s, const char *what) {
    double value = 0;
    if (s->failed || !take_real(s, &value)) {
        afc_scan_unexpected(s, what);
    }
    return s->failed ? 0 : value;
}

double afc_scan_coordinate(afc_scanner *s) {
    const double value = afc_scan_real(s, "a coordinate");
    if (!(fabs(value) <= MAX_COORDINATE)) {
        afc_scan_fail(s, s->item, "a coordinate must be finite and at most %g in size, not %g",
                      MAX_COORDINATE, value);
    }
    return s->failed ? 0 : value;
}

void afc_scan_skip_reals(afc_scanner *s, int count) {
    for (int k = 0; k < count && !s->failed; k++) {
        afc_scan_real(s, "a number");
    }
}
