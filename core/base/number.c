#include "base/number.h"

#include "base/memory.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

bool afc_parse_real(const char *text, const char *what, double *value, afc_error *error) {
    char *copy = afc_strdup(text);
    char *exponent = strpbrk(copy, "dD");
    if (exponent) {
        *exponent = 'e';
    }
    char *end = NULL;
    *value = strtod(copy, &end);
    const bool is_number = end != copy && *end == '\0' && isfinite(*value) && !strpbrk(copy, "xX");
    afc_free(copy);
    if (!is_number) {
        return AFC_FAIL(error, AFC_BAD_INPUT, "%s must be a number, not '%.200s'%s", what, text,
                        strchr(text, ',') ? "; write a decimal point, not a comma" : "");
    }
    return true;
}

bool afc_parse_integer(const char *text, const char *what, int64_t minimum, int64_t maximum,
                       int64_t *value, afc_error *error) {
    char *end = NULL;
    errno = 0;
    *value = strtoll(text, &end, 10);
    if (end == text || *end != '\0' || errno != 0 || *value < minimum || *value > maximum) {
        return AFC_FAIL(error, AFC_BAD_INPUT,
                        "%s must be a whole number from %" PRId64 " to %" PRId64 ", not '%.200s'",
                        what, minimum, maximum, text);
    }
    return true;
}
