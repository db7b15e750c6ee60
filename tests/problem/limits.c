/* Large input works, and pathological input is refused. */
#include "tests/problem/topics.h"

#include <stdio.h>
#include <stdlib.h>

/* `head`, then `piece` for k = 1, ..., count with each @ as k and each $ as k - 1, then `tail`. */
typedef struct pattern {
    const char *head;
    const char *piece;
    int count;
    const char *tail;
} pattern;

static char *expand(pattern p) {
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    fputs(p.head, out);
    for (int k = 1; k <= p.count; k++) {
        for (const char *c = p.piece; *c; c++) {
            if (*c == '@' || *c == '$') {
                fprintf(out, "%d", k - (*c == '$'));
            } else {
                fputc(*c, out);
            }
        }
    }
    fputs(p.tail, out);
    fclose(out);
    return text;
}

static const struct {
    pattern file;
    const char *message;
} EXCESSES[] = {
    {{"[equation]\nsource = ", "(", 100000, "x"}, "p.ini:2: source: nested deeper than the limit"},
    {{"[equation]\nsource = ", "-", 100000, "x"}, "nested deeper than the limit"},
    {{"[equation]\nsource = ", "x^", 100000, "x"}, "nested deeper than the limit"},
    {{"[equation]\nsource = ", "x ? 1 : ", 100000, "x"}, "nested deeper than the limit"},
    {{"[equation]\nsource = ", "sin(", 100000, "x"}, "nested deeper than the limit"},
    {{"[equation]\n[parameters]\n", "a$ = a@\n", 1500, "a1500 = 1"},
     "nested deeper than the limit"},
    {{"[equation]\n[parameters]\n", "a@ = 1\n", 2001, ""}, "p.ini:2003: more than the limit"},
    {{"[equation]\nexact = 0\n", "[boundary @]\n", 1001, ""}, "limit of 1000 boundary sections"},
    {{"[equation]\ndiffusion = 1\nexact = x", "*sin(@*x*y*z)", 30000, ""},
     "p.ini:3: the expressions and their derivatives pass the limit"},
};

START_TEST(excess_is_refused) {
    char *text = expand(EXCESSES[_i].file);
    assert_refused((complaint){text, EXCESSES[_i].message});
    free(text);
}

START_TEST(many_uses_of_a_large_parameter_are_refused) {
    char *head = expand((pattern){"[equation]\n[parameters]\na = x", "+@*y", 20000, "\n"});
    char *text = expand((pattern){head, "[boundary @]\ndirichlet = a\n", 1000, ""});
    assert_refused((complaint){text, "pass the limit"});
    free(text);
    free(head);
}

/* Their sources at (1, 1). */
static const struct {
    pattern file;
    double source;
} LARGE[] = {
    {{"[equation]\nsource = 0", "\n + @ * x", 10000, ""}, 50005000},
    /* Written out, this would have 2^1000 terms. */
    {{"[equation]\ndiffusion = 1\nexact = a1000\n[parameters]\na0 = x^2\n", "a@ = (a$ + a$) / 2\n",
      1000, ""},
     -2},
    /* Two sums share their terms, which need more registers than the stack holds. */
    {{"[equation]\nsource = a998 + b998\n[parameters]\na0 = x\nb0 = y\n",
      "a@ = a$ + x / @ * @ + y^@\nb@ = b$ + x / @ * 0.5 * @ + y^@\n", 998, ""},
     3495},
};

START_TEST(large_formulas_are_evaluated) {
    char *text = expand(LARGE[_i].file);
    afc_problem *problem = problem_from("%s", text);
    ASSERT_RELATIVE(field_at(problem, AFC_FIELD_SOURCE, (afc_vector){1, 1, 0}, 0), LARGE[_i].source,
                    1e-13);
    afc_problem_free(problem);
    free(text);
}

void add_limit_tests(TCase *tests) {
    tcase_add_loop_test(tests, excess_is_refused, 0, AFC_COUNT(EXCESSES));
    tcase_add_test(tests, many_uses_of_a_large_parameter_are_refused);
    tcase_add_loop_test(tests, large_formulas_are_evaluated, 0, AFC_COUNT(LARGE));
}
