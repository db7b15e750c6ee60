#include "problem/expression/lexer.h"

#include "base/memory.h"
#include "base/number.h"

#include <ctype.h>
#include <string.h>

static const char DIGITS[] = "0123456789";

static bool is_digit(char c) { return isdigit((unsigned char)c); }

size_t afc_name_length(const char *text) {
    size_t n = 0;
    while (isalpha((unsigned char)text[n]) || text[n] == '_' || (unsigned char)text[n] > 127 ||
           (n > 0 && is_digit(text[n]))) {
        n++;
    }
    return n;
}

const char *afc_decimal_comma(const char *text) {
    for (const char *comma = strchr(text, ','); comma; comma = strchr(comma + 1, ',')) {
        if (comma > text && is_digit(comma[-1]) && is_digit(comma[1])) {
            return comma;
        }
    }
    return NULL;
}

void afc_lex_stop(afc_lexer *in) {
    in->failed = true;
    in->at = "";
}

void afc_lex_fail(afc_lexer *in, const char *cause) {
    if (!in->failed && *in->at) {
        afc_error_set(in->error, AFC_BAD_INPUT, "%s, at '%.40s'", cause, in->at);
    } else if (!in->failed) {
        afc_error_set(in->error, AFC_BAD_INPUT, "%s, at the end of the expression", cause);
    }
    afc_lex_stop(in);
}

bool afc_lex_sees(afc_lexer *in, const char *token) {
    in->at += strspn(in->at, " \t\r\n");
    return strncmp(in->at, token, strlen(token)) == 0;
}

bool afc_lex_accept(afc_lexer *in, const char *token) {
    const bool seen = afc_lex_sees(in, token);
    in->at += seen ? strlen(token) : 0;
    return seen;
}

void afc_lex_unexpected(afc_lexer *in, const char *otherwise) {
    const char c = *in->at;
    if (afc_lex_sees_decimal_comma(in)) {
        in->at--;
        afc_lex_fail(in, "write a decimal point, not a decimal comma");
    } else if (c == '=') {
        afc_lex_fail(in, "write '==' to compare");
    } else if (c == '&' || c == '|') {
        afc_lex_fail(in, "write '&&' for and, '||' for or, and abs(a) for |a|");
    } else if (c == ';' || c == '#') {
        afc_lex_fail(in,
                     "components are separated by commas, and a comment needs a space before it");
    } else if (c == '.' && in->at[1] && strchr("*/^", in->at[1])) {
        afc_lex_fail(in, "operators take no '.' before them");
    } else if (c == '(' || c == '.' || is_digit(c) || afc_name_length(in->at) > 0) {
        afc_lex_fail(in, "an operator such as '*' is missing");
    } else {
        afc_lex_fail(in, otherwise);
    }
}

void afc_lex_expect(afc_lexer *in, const char *token, const char *complaint) {
    if (!afc_lex_accept(in, token)) {
        afc_lex_unexpected(in, complaint);
    }
}

bool afc_lex_number(afc_lexer *in, double *value) {
    if (!is_digit(in->at[0]) && !(in->at[0] == '.' && is_digit(in->at[1]))) {
        return false;
    }
    const char *end = in->at + strspn(in->at, DIGITS);
    if (*end == '.') {
        end += 1 + strspn(end + 1, DIGITS);
    }
    if (*end && strchr("eEdD", *end)) {
        const char *exponent = end + 1 + (end[1] == '+' || end[1] == '-');
        end = is_digit(*exponent) ? exponent + strspn(exponent, DIGITS) : end;
    }
    char *digits = afc_strndup(in->at, (size_t)(end - in->at));
    const bool is_finite = afc_parse_real(digits, "a number", value, in->error);
    afc_free(digits);
    if (is_finite) {
        in->at = end;
    } else {
        afc_lex_fail(in, "the number is too large");
    }
    return true;
}

bool afc_lex_sees_decimal_comma(const afc_lexer *in) {
    return in->at[0] == ',' && in->at > in->text && is_digit(in->at[-1]) && is_digit(in->at[1]);
}
