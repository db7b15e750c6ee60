#include "tests/problem/topics.h"

/* At x = 2, y = 3, z = 0.5 and t = 4. */
static const struct {
    const char *text;
    double value;
} VALUES[] = {
    {"1 + x * y - t / x", 5},
    {"t - y - x", -1},
    {"t / x / x", 1},
    {"-x^2", -4},
    {"(-x)^3", -8},
    {"x^y^x", 512},
    {"x**-2", 0.25},
    {"t^z", 2},
    {"1 - -x * +y", 7},
    {"2 - 3 * x", -4},
    {"x * (1d-1 + 1.D+1 + .5e0 + 5.)", 31.2},
    {"\u2212x \u00d7 y \u00b7 \u03c0 / PI", -6},
    {"(x < y) + 2 * (x <= 2) + 4 * (x > 2) + 8 * (y >= t) + 16 * (x == 2) + 32 * (x != y)", 51},
    {"x > 1 || y > 5 && t > 5", 1},
    {"(x && y) + !x + !!t + (0 || z)", 3},
    {"x > 5 ? 1 : y > 2 ? 2 : 3", 2},
    {"x < 5 ? x : sqrt(-x)", 2},
    {"x > 5 && log(-x) > 0 ? 1 : 7", 7},
    {"if(x - 2, 1, 9)", 9},
    {"min(t, y, x) + 10 * max(z, x)", 22},
    {"abs(x - t) + sign(-z) + hypot(y, t)", 6},
    {"mod(-x, y) + floor(z) + ceil(z) + round(x * 0.8)", 4},
    {"atan2(x, -x) / pi", 0.75},
    {"Exp(ln(y)) + log10(50 * x) + log2(t) + pow(x, y) + cbrt(x * t)", 17},
    {"sin(pi * z) + cos(pi * y) + tan(pi / t)", 1},
    /* From mpmath, to 17 digits. */
    {"erfcx(z)", 0.61569034419292587},
    {"erfcx(-y)", 16205.988853999587},
    {"erfcx(8.3 * y)", 0.022639987776049503},
    {"erfcx(12.5 * x)", 0.022549572432641359},
    {"erfcx(1e6 * x)", 2.8209479177384288e-7},
};

START_TEST(an_expression_has_its_value) {
    afc_problem *problem = problem_from("[equation]\nsource = %s\n", VALUES[_i].text);
    ASSERT_RELATIVE(field_at(problem, AFC_FIELD_SOURCE, (afc_vector){2, 3, 0.5}, 4),
                    VALUES[_i].value, 1e-15);
    afc_problem_free(problem);
}

static const struct {
    const char *pasted, *plain;
} SPELLINGS[] = {
    {"sin(DOLFIN_PI*x[0]/8)*x[1] + std::pow(x[2], 2)", "sin(pi * x / 8) * y + z^2"},
    {"ufl.conditional(ufl.And(ufl.lt(x[0], 3), ufl.ge(t, 4)), ufl.max_value(x, y), 0)", "y"},
    {"near(x[0], 2) + 2 * near(x[1], 3.1, 0.2) + 4 * np.isclose(z, 0.6)", "3"},
    {"np.where((x > 1) & ~(y > 5) | (t < 0), np.arctan2(y, x), np.pi) * np.e",
     "atan2(y, x) * exp(1)"},
    {"1 if x > 5 or y < 0 else 2 if x > 1 and y > 1 else 3", "2"},
    {"Heaviside(x - 1) + 2*Heaviside(x - 2) + 4*Heaviside(y - 3, 0) + 8*heaviside(-z)", "2"},
    {"Piecewise((0, x < 1), (Rational(1,2)*y, (x < 3) & Ne(y, 0)), (7, True))", "y / 2"},
    {"Piecewise((0, x < 1), (7, True))", "7"},
    {"piecewise(x < 1, 0, (x < 2), 5, y) + (x ~= 2)", "y"},
    {"-x.^2.*y./t + 2.^x + (x.^2).^(y.^z) + 1./x", "-x^2 * y / t + 2^x + (x^2)^(y^z) + 1 / x"},
    {"Sin[Pi*z] + ArcTan[x]*Sqrt[y]/Sech[z] + 2.*^-1", "1 + atan(x) * sqrt(y) * cosh(z) + 0.2"},
    {"Piecewise[{{1, x < 0}, {y, x < 3}}, 9] + Piecewise[{{1, x < 0}}] + UnitStep[x - 2]", "y + 1"},
    {"e^x + E**(-y)*t + E^z^2", "exp(x) + exp(-y) * t + exp(z^2)"},
};

START_TEST(pasted_formulas_mean_what_they_meant) {
    afc_problem *problem = problem_from("[equation]\nconvection = %s, %s, 0\n",
                                        SPELLINGS[_i].pasted, SPELLINGS[_i].plain);
    const afc_points at = {.dim = 3, .count = 1, .x = &(afc_vector){2, 3, 0.5}, .t = 4};
    double values[3];
    afc_error error;
    ASSERT_OK(afc_problem_evaluate(problem, AFC_FIELD_CONVECTION, &at, values, &error), error);
    ASSERT_RELATIVE(values[0], values[1], 1e-15);
    afc_problem_free(problem);
}

START_TEST(a_parameter_hides_a_foreign_constant) {
    afc_problem *problem =
        problem_from("[parameters]\ne = 3\ntrue = 5\n[equation]\nsource = e^x + True\n");
    ck_assert_double_eq(field_at(problem, AFC_FIELD_SOURCE, (afc_vector){2, 0, 0}, 0), 14);
    afc_problem_free(problem);
}

START_TEST(folding_constants_gives_the_same_value) {
    const char *const VARIABLES = "xyzt";
    char *text = afc_strdup(VALUES[_i].text);
    for (char *c = text; *c; c++) {
        const bool in_name = (c > text && c[-1] >= 'A' && c[-1] <= 'z' && c[-1] != '^') ||
                             (c[1] >= 'a' && c[1] <= 'z');
        if (strchr(VARIABLES, *c) && !in_name) {
            *c = "abcd"[strchr(VARIABLES, *c) - VARIABLES];
        }
    }
    afc_problem *problem = problem_from("[parameters]\na = 2\nb = 3\nc = 0.5\nd = 4\n[equation]\n");
    afc_error error;
    double value = 0;
    ASSERT_OK(afc_problem_constant(problem, text, NULL, &value, &error), error);
    ASSERT_RELATIVE(value, VALUES[_i].value, 1e-15);
    afc_problem_free(problem);
    afc_free(text);
}

static const complaint MISTAKES[] = {
    {"", "the value is missing"},
    {"0,5", "not a decimal comma"},
    {"sin(1,5 * x)", "not a decimal comma"},
    {"max(0,5, x)", "not a decimal comma"},
    {"x, y", "expected a single value"},
    {"2x", "an operator such as '*' is missing, at 'x'"},
    {"1.000.000", "an operator such as '*' is missing"},
    {"x.^2.^y", "write (a^b)^c or a^(b^c)"},
    {"x(1) * x(2)", "write x, y and z for the coordinates"},
    {"x[[1]]", "x, y and z for the coordinates"},
    {"2 * e", "write exp(1) for Euler's number"},
    {"log(x, 2)", "write log(a) / log(b)"},
    {"log(x+1,10)", "write log(a) / log(b)"},
    {"ArcTan[x, y]", "write atan2(y, x)"},
    {"Sin[x)", "a ']' is missing"},
    {"Heaviside(x - 0,5)", "not a decimal comma"},
    {"Piecewise(x < 1, 2)", "write c ? a : b"},
    {"div(grad(x))", "write derivatives out"},
    {"x % 2", "write mod(a, b)"},
    {"besselj(0, x)", "unknown function 'besselj' (known: sqrt,"},
    {"(x + 1", "a ')' is missing, at the end"},
    {"x + 1)", "a '(' is missing"},
    {"x *", "expected a number, a name or '('"},
    {"x = 1 ? 1 : 0", "write '==' to compare"},
    {"2 * |x|", "write abs(a)"},
    {"0 < x < 1", "comparisons cannot be chained"},
    {"x ? 1", "the ':' of 'c ? a : b' is missing"},
    {"1e999", "the number is too large"},
    {"atan2(x)", "needs more arguments"},
    {"sin(x, y)", "too many arguments"},
    {"sqr(x)", "unknown function 'sqr'; did you mean 'sqrt'?"},
    {"esp", "unknown variable 'esp'; did you mean 'eps'? (known: eps, x, y, z, t, u, pi)"},
    {"1 / 0", "source is not finite: it is infinite"},
    {"sqrt(-eps)", "source is not finite: it is undefined"},
    {"u", "source uses u"},
};

START_TEST(a_mistake_names_its_line_and_cause) {
    char *text = afc_format("[parameters]\neps = 1\n[equation]\nsource = %s\n", MISTAKES[_i].text);
    assert_refused((complaint){text, MISTAKES[_i].message});
    assert_refused((complaint){text, "p.ini:4: source"});
    afc_free(text);
}

START_TEST(a_batch_gives_what_single_points_give) {
    enum { COUNT = 301 };
    afc_problem *problem = problem_from("[equation]\nconvection = x < y ? exp(x) : y^3, u * t\n");
    afc_vector x[COUNT];
    double u[COUNT];
    double values[3 * COUNT];
    for (int p = 0; p < COUNT; p++) {
        x[p] = (afc_vector){sin(p), cos(p), 0};
        u[p] = p;
    }
    afc_error error;
    const afc_points points = {.dim = 2, .count = COUNT, .x = x, .t = 2, .u = u};
    ASSERT_OK(afc_problem_evaluate(problem, AFC_FIELD_CONVECTION, &points, values, &error), error);
    for (int p = 0; p < COUNT; p++) {
        ASSERT_RELATIVE(values[p], x[p].x < x[p].y ? exp(x[p].x) : pow(x[p].y, 3), 1e-15);
        ck_assert(values[COUNT + p] == 2 * p && values[2 * COUNT + p] == 0);
    }
    afc_problem_free(problem);
}

static const struct {
    const char *text;
    int32_t degree;
} DEGREES[] = {
    {"sin(t) + 2", 0}, {"x * y^2 / 3 + x", 3}, {"t > 1 ? x^2 : y", 2},
    {"1 / x", -1},     {"abs(x)", -1},         {"x^1.5", -1},
};

START_TEST(polynomials_are_recognised) {
    afc_problem *problem = problem_from("[equation]\nsource = %s\n", DEGREES[_i].text);
    ck_assert_int_eq(afc_problem_field_degree(problem, AFC_FIELD_SOURCE), DEGREES[_i].degree);
    afc_problem_free(problem);
}

void add_expression_tests(TCase *tests) {
    tcase_add_loop_test(tests, an_expression_has_its_value, 0, AFC_COUNT(VALUES));
    tcase_add_loop_test(tests, pasted_formulas_mean_what_they_meant, 0, AFC_COUNT(SPELLINGS));
    tcase_add_test(tests, a_parameter_hides_a_foreign_constant);
    tcase_add_loop_test(tests, folding_constants_gives_the_same_value, 0, AFC_COUNT(VALUES));
    tcase_add_loop_test(tests, a_mistake_names_its_line_and_cause, 0, AFC_COUNT(MISTAKES));
    tcase_add_test(tests, a_batch_gives_what_single_points_give);
    tcase_add_loop_test(tests, polynomials_are_recognised, 0, AFC_COUNT(DEGREES));
}
