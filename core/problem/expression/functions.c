#include "problem/expression/functions.h"

#include "base/names.h"

#include <math.h>
#include <strings.h>

const afc_builtin AFC_FUNCTIONS[] = {
    {"sqrt", sqrt, "0.5 / b", 1, false},
    {"cbrt", cbrt, "1 / (3 * b^2)", 1, false},
    {"exp", exp, "b", 1, false},
    {"expm1", expm1, "exp(a)", 1, false},
    {"log", log, "1 / a", 1, false},
    {"ln", NULL, "log(a)", 1, false},
    {"log1p", log1p, "1 / (1 + a)", 1, false},
    {"log2", log2, "1 / (a * log(2))", 1, false},
    {"log10", log10, "1 / (a * log(10))", 1, false},
    {"sin", sin, "cos(a)", 1, false},
    {"cos", cos, "-sin(a)", 1, false},
    {"tan", tan, "1 + b^2", 1, false},
    {"asin", asin, "1 / sqrt(1 - a^2)", 1, false},
    {"acos", acos, "-1 / sqrt(1 - a^2)", 1, false},
    {"atan", atan, "1 / (1 + a^2)", 1, false},
    {"atan2", NULL, NULL, 2, false},
    {"sinh", sinh, "cosh(a)", 1, false},
    {"cosh", cosh, "sinh(a)", 1, false},
    {"tanh", tanh, "1 - b^2", 1, false},
    {"asinh", asinh, "1 / sqrt(a^2 + 1)", 1, false},
    {"acosh", acosh, "1 / sqrt(a^2 - 1)", 1, false},
    {"atanh", atanh, "1 / (1 - a^2)", 1, false},
    {"erf", erf, "2 / sqrt(pi) * exp(-a^2)", 1, false},
    {"erfc", erfc, "-2 / sqrt(pi) * exp(-a^2)", 1, false},
    {"floor", floor, "0", 1, false},
    {"ceil", ceil, "0", 1, false},
    {"round", round, "0", 1, false},
    {"abs", NULL, "a < 0 ? -a : a", 1, false},
    {"sign", NULL, "(a > 0) - (a < 0)", 1, false},
    {"min", NULL, "b < a ? b : a", 2, true},
    {"max", NULL, "b > a ? b : a", 2, true},
    {"pow", NULL, "a^b", 2, false},
    {"hypot", NULL, "sqrt(a^2 + b^2)", 2, true},
    {"mod", NULL, "a - b * floor(a / b)", 2, false},
    {"if", NULL, "a ? b : c", 3, false},
    {NULL, NULL, NULL, 0, false},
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
