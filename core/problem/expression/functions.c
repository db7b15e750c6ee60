#include "problem/expression/functions.h"

#include "base/names.h"

#include <math.h>
#include <strings.h>

const afc_builtin AFC_FUNCTIONS[] = {
    {"sqrt", 1, sqrt, "0.5 / b", false},
    {"cbrt", 1, cbrt, "1 / (3 * b^2)", false},
    {"exp", 1, exp, "b", false},
    {"expm1", 1, expm1, "exp(a)", false},
    {"log", 1, log, "1 / a", false},
    {"ln", 1, NULL, "log(a)", false},
    {"log1p", 1, log1p, "1 / (1 + a)", false},
    {"log2", 1, log2, "1 / (a * log(2))", false},
    {"log10", 1, log10, "1 / (a * log(10))", false},
    {"sin", 1, sin, "cos(a)", false},
    {"cos", 1, cos, "-sin(a)", false},
    {"tan", 1, tan, "1 + b^2", false},
    {"asin", 1, asin, "1 / sqrt(1 - a^2)", false},
    {"acos", 1, acos, "-1 / sqrt(1 - a^2)", false},
    {"atan", 1, atan, "1 / (1 + a^2)", false},
    {"atan2", 2, NULL, NULL, false},
    {"sinh", 1, sinh, "cosh(a)", false},
    {"cosh", 1, cosh, "sinh(a)", false},
    {"tanh", 1, tanh, "1 - b^2", false},
    {"asinh", 1, asinh, "1 / sqrt(a^2 + 1)", false},
    {"acosh", 1, acosh, "1 / sqrt(a^2 - 1)", false},
    {"atanh", 1, atanh, "1 / (1 - a^2)", false},
    {"erf", 1, erf, "2 / sqrt(pi) * exp(-a^2)", false},
    {"erfc", 1, erfc, "-2 / sqrt(pi) * exp(-a^2)", false},
    {"floor", 1, floor, "0", false},
    {"ceil", 1, ceil, "0", false},
    {"round", 1, round, "0", false},
    {"abs", 1, NULL, "a < 0 ? -a : a", false},
    {"sign", 1, NULL, "(a > 0) - (a < 0)", false},
    {"min", 2, NULL, "b < a ? b : a", true},
    {"max", 2, NULL, "b > a ? b : a", true},
    {"pow", 2, NULL, "a^b", false},
    {"hypot", 2, NULL, "sqrt(a^2 + b^2)", true},
    {"mod", 2, NULL, "a - b * floor(a / b)", false},
    {"if", 3, NULL, "a ? b : c", false},
    {NULL, 0, NULL, NULL, false},
};

const afc_builtin *afc_builtin_named(const char *name, afc_error *error) {
    for (const afc_builtin *function = AFC_FUNCTIONS; function->name; function++) {
        if (strcasecmp(function->name, name) == 0) {
            return function;
        }
    }
    afc_names known = {0};
    for (const afc_builtin *function = AFC_FUNCTIONS; function->name; function++) {
        afc_names_add(&known, function->name);
    }
    afc_error_unknown(error, "function", name, &known);
    afc_names_free(&known);
    return NULL;
}
