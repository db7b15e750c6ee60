#include "problem/expression/functions.h"

#include "base/memory.h"
#include "base/names.h"

#include <math.h>
#include <stdint.h>
#include <strings.h>

/* exp(a^2) erfc(a). Before erfc underflows, the series of Abramowitz and Stegun, 7.1.23, takes
 * over. */
static double scaled_erfc(double a) {
    enum { SERIES_FROM = 25, TERMS = 8 };
    if (a < SERIES_FROM) {
        const double square = a * a, lost = isinf(square) ? 0 : fma(a, a, -square);
        return exp(square) * erfc(a) * (1 + lost);
    }
    double sum = 1;
    for (int k = TERMS; k > 0; k--) {
        sum = 1 - sum * (k - 0.5) / (a * a);
    }
    return sum / (a * sqrt(M_PI));
}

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
    {"erfcx", scaled_erfc, "2 * a * b - 2 / sqrt(pi)", 1, false},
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

/* What NumPy, SymPy, UFL, MATLAB, Mathematica and C write, where they agree on its meaning. */
static const afc_builtin FOREIGN[] = {
    {"arcsin", NULL, "asin(a)", 1, false},
    {"arccos", NULL, "acos(a)", 1, false},
    {"arctan", NULL, "atan(a)", 1, false},
    {"arcsinh", NULL, "asinh(a)", 1, false},
    {"arccosh", NULL, "acosh(a)", 1, false},
    {"arctanh", NULL, "atanh(a)", 1, false},
    {"arctan2", NULL, "atan2(a, b)", 2, false},
    {"atan_2", NULL, "atan2(a, b)", 2, false},
    {"sec", NULL, "1 / cos(a)", 1, false},
    {"csc", NULL, "1 / sin(a)", 1, false},
    {"cot", NULL, "1 / tan(a)", 1, false},
    {"sech", NULL, "1 / cosh(a)", 1, false},
    {"csch", NULL, "1 / sinh(a)", 1, false},
    {"coth", NULL, "1 / tanh(a)", 1, false},
    {"fabs", NULL, "abs(a)", 1, false},
    {"ceiling", NULL, "ceil(a)", 1, false},
    {"power", NULL, "a^b", 2, false},
    {"rational", NULL, "a / b", 2, false},
    {"constant", NULL, "a", 1, false},
    {"fmin", NULL, "min(a, b)", 2, false},
    {"minimum", NULL, "min(a, b)", 2, false},
    {"min_value", NULL, "min(a, b)", 2, false},
    {"fmax", NULL, "max(a, b)", 2, false},
    {"maximum", NULL, "max(a, b)", 2, false},
    {"max_value", NULL, "max(a, b)", 2, false},
    {"heaviside", NULL, "a == 0 ? 0.5 : a > 0", 1, false},
    {"heaviside", NULL, "a == 0 ? b : a > 0", 2, false},
    {"heavisidetheta", NULL, "heaviside(a)", 1, false},
    {"unitstep", NULL, "a >= 0", 1, false},
    {"boole", NULL, "a != 0", 1, false},
    {"conditional", NULL, "a ? b : c", 3, false},
    {"where", NULL, "a ? b : c", 3, false},
    {"ifelse", NULL, "a ? b : c", 3, false},
    {"lt", NULL, "a < b", 2, false},
    {"le", NULL, "a <= b", 2, false},
    {"gt", NULL, "a > b", 2, false},
    {"ge", NULL, "a >= b", 2, false},
    {"eq", NULL, "a == b", 2, false},
    {"ne", NULL, "a != b", 2, false},
    {"near", NULL, "a == b", 2, false},
    {"near", NULL, "abs(a - b) < c", 3, false},
    {"isclose", NULL, "abs(a - b) <= 1e-8 + 1e-5 * abs(b)", 2, false},
    {"and", NULL, "a && b", 2, true},
    {"logical_and", NULL, "a && b", 2, false},
    {"or", NULL, "a || b", 2, true},
    {"logical_or", NULL, "a || b", 2, false},
    {"not", NULL, "!a", 1, false},
    {"logical_not", NULL, "!a", 1, false},
    {NULL, NULL, NULL, 0, false},
};

/* For what they do not agree on, or what has no equal here. */
static const struct {
    const char *names[8];
    const char *advice;
} ADVICE[] = {
    {{"log", "ln"}, "write log(a) / log(b) for the logarithm of a to the base b"},
    {{"atan", "arctan"}, "write atan2(y, x) for the angle of a point"},
    {{"fmod", "rem", "remainder"}, "write mod(a, b), which has the sign of b"},
    {{"step", "which", "select"}, "write c ? a : b"},
    {{"diff", "derivative", "d", "dx", "grad", "div", "laplacian"},
     "write derivatives out, or give 'exact', from which the source is derived"},
    {{"as_vector", "as_matrix", "array", "dot", "inner"},
     "write vectors by their components, as in 'convection = y, -x'"},
    {{"diracdelta", "dirac"}, "write a point source as a [point] section"},
};

static void advise(const char *name, afc_error *error) {
    for (size_t k = 0; k < AFC_COUNT(ADVICE); k++) {
        for (const char *const *known = ADVICE[k].names; *known; known++) {
            if (strcasecmp(*known, name) == 0) {
                afc_error_set(error, AFC_BAD_INPUT, "this %s(...) cannot be read: %s", name,
                              ADVICE[k].advice);
            }
        }
    }
}

static const afc_builtin *find(const afc_builtin *table, const char *name, size_t count) {
    const afc_builtin *found = NULL;
    for (; table->name; table++) {
        if (strcasecmp(table->name, name) == 0 && (!found || (size_t)table->arity == count)) {
            found = table;
        }
    }
    return found;
}

static const afc_builtin *nearest(const char *name, size_t count) {
    const afc_builtin *own = find(AFC_FUNCTIONS, name, count);
    return own ? own : find(FOREIGN, name, count);
}

const afc_builtin *afc_builtin_named(const char *name, size_t count, afc_error *error) {
    const afc_builtin *found = nearest(name, count);
    const size_t arity = found ? (size_t)found->arity : 0;
    if (found && (count == arity || (found->folds && count > arity))) {
        return found;
    }
    if (found) {
        afc_error_set(error, AFC_BAD_INPUT, "the function %s %s arguments", name,
                      count < arity ? "needs more" : "has too many");
    } else {
        afc_names known = {0};
        for (const afc_builtin *function = AFC_FUNCTIONS; function->name; function++) {
            afc_names_add(&known, function->name);
        }
        afc_error_unknown(error, "function", name, &known);
        afc_names_free(&known);
    }
    advise(name, error);
    return NULL;
}

size_t afc_builtin_least_arity(const char *name) {
    const afc_builtin *first = nearest(name, 0);
    return first ? (size_t)first->arity : SIZE_MAX;
}
