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

bool afc_lex_accept_word(afc_lexer *in, const char *word) {
    return afc_lex_sees(in, word) && afc_name_length(in->at) == strlen(word) &&
           afc_lex_accept(in, word);
}

char afc_lex_operator(afc_lexer *in, const char *operators) {
    const bool dotted = afc_lex_sees(in, ".");
    const char *at = in->at + dotted;
    if (*at == '\0' || !strchr(operators, *at)) {
        return '\0';
    }
    in->at = at + 1;
    return *at;
}

bool afc_lex_module(afc_lexer *in) {
    static const char *const MODULES[] = {
        "np.", "numpy.",  "math.", "sp.",     "sym.",  "sympy.",         "ufl.",
        "df.", "dolfin.", "fe.",   "fenics.", "std::", "scipy.special.", "special."};
    for (size_t k = 0; k < AFC_COUNT(MODULES); k++) {
        if (afc_lex_accept(in, MODULES[k])) {
            return true;
        }
    }
    return false;
}

void afc_lex_unexpected(afc_lexer *in, const char *otherwise) {
    const char c = *in->at;
    if (afc_lex_sees_decimal_comma(in)) {
        in->at--;
        afc_lex_fail(in, "write a decimal point, not a decimal comma");
    } else if (c == '=') {
        afc_lex_fail(in, "write '==' to compare");
    } else if (c == '%') {
        afc_lex_fail(in, "write mod(a, b) for a remainder, and ';' before a comment");
    } else if (c == '[' || c == '{') {
        afc_lex_fail(in, "write round brackets, and x, y and z for the coordinates");
    } else if (c == ';' || c == '#') {
        afc_lex_fail(in,
                     "components are separated by commas, and a comment needs a space before it");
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
    const int n_mantissa = (int)(end - in->at);
    /* Mathematica writes 1*^-8. */
    const char *exponent = end + (strncmp(end, "*^", 2) == 0 ? 2 : *end && strchr("eEdD", *end));
    const char *magnitude = exponent + (*exponent == '+' || *exponent == '-');
    const bool is_scaled = exponent > end && is_digit(*magnitude);
    end = is_scaled ? magnitude + strspn(magnitude, DIGITS) : end;
    char *digits =
        is_scaled ? afc_format("%.*se%.*s", n_mantissa, in->at, (int)(end - exponent), exponent)
                  : afc_strndup(in->at, (size_t)n_mantissa);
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
