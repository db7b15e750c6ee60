#include "reports/buffer.h"
#include "reports/report.h"
#include "tests/reports/topics.h"

static afc_error error;

static json_t *read_sample(void) {
    char *path = source_path("tests/reports/sample.json");
    json_t *results = afc_results_read(path, &error);
    ASSERT_OK(results, error);
    afc_free(path);
    return results;
}

static char *printed(void (*print)(FILE *, const json_t *), json_t *results) {
    afc_buffer text;
    print(afc_buffer_open(&text), results);
    json_decref(results);
    return afc_buffer_close(&text);
}

static const char *const passages[] = {
    /* A run that did not converge is marked in each kind of table, and has no order or rank. */
    "method  ne  nodes   L2 error  order   H1 error  order  iter.  time/s  status\n"
    "-----------------------------------------------------------------------------------\n"
    "good     8     81  4.000e-02         1.000e-15  exact      5   0.010\n"
    "        16    289  1.000e-02   2.00  2.000e-15  exact     12   0.040\n"
    "\n"
    "bad      8     81                                                     crashed\n"
    "        16    289  3.000e-02         5.000e-01           100   0.500  not converged\n",

    "        16  1.000e-02   2.00  1.010e-02  -0.99%\n",
    "        16  3.000e-02         3.000e-02          not converged\nReference: A paper.\n",
    "        16    289  -0.2500  0.1000    100   0.500         not converged\n",
    "      bad       289  0.1000   0.000e+00   0.500  not converged\n"
    "   1  good      289  0.1100   1.000e-02   0.040\n",

    "dmp (extrema)  pass       FAIL\n"
    "linearity      xfail\n"
    "order          xfail 1/2  skip\n",

    "worse   G           1  l2     5.0000e-03  1.0000e-02  twice\n",
    "FAIL B, ne = 8: crashed\n  reason: signal 11\n  reproduce: afcbench --plugin=bad --ne=8\n",
    "   * 3  0.3  0.3     1\n",
    "excess=0.125\n",
    "  reproduce: afcbench '--replay=a b.txt'\n\nFAIL: 2 runs and 1 check failed\n",
};

START_TEST(text_has_the_passage) {
    char *text = printed(afc_print_text, read_sample());
    ck_assert_msg(strstr(text, passages[_i]), "missing:\n%s", passages[_i]);
    afc_free(text);
}

START_TEST(a_failure_outweighs_a_stored_pass) {
    json_t *results = read_sample();
    json_object_set_new(results, "verdict", json_pack("{ss}", "status", "pass"));
    char *text = printed(afc_print_text, results);
    ck_assert_ptr_null(strstr(text, "PASS"));
    afc_free(text);
}

START_TEST(csv_has_a_row_per_run_and_empty_cells) {
    char *text = printed(afc_print_csv, read_sample());
    ck_assert_ptr_nonnull(strstr(text, ",min,max,l2,h1,l2_order,width,effectivity,l2_reference\n"));
    ck_assert_ptr_nonnull(strstr(
        text, "\np,m,good,,,,,G,1,16,,289,,ok,true,12,,0.04,0,1,0.01,2e-15,2,0.11,11,0.0101\n"));
    ck_assert_ptr_nonnull(strstr(text, "\np,m,bad,,,,,B,0,8,,81,,crashed,,,,,,,,,,,,\n"));
    afc_free(text);
}

START_TEST(json_is_read_back_unchanged) {
    json_t *results = read_sample();
    char *text = printed(afc_print_json, json_incref(results));
    json_t *again = json_loads(text, 0, NULL);
    ck_assert(json_equal(results, again));
    json_decref(again);
    json_decref(results);
    afc_free(text);
}

static const char *const damaged[][2] = {
    {"{\"schema\": 1,\n\"runs\": [", "bad.json:2: damaged"},
    {"[]", "no 'schema'"},
    {"{\"schema\": 2, \"runs\": []}", "newer afcbench"},
    {"{\"schema\": 1}", "'runs' is not a list"},
    {"{\"schema\": 1, \"runs\": [], \"checks\": [1]}", "'checks' is not a list"},
};

START_TEST(damaged_results_are_bad_input) {
    char *path = scratch_file("bad.json", damaged[_i][0], strlen(damaged[_i][0]));
    ASSERT_FAILS(afc_results_read(path, &error), error, AFC_BAD_INPUT, damaged[_i][1]);
    afc_free(path);
}

START_TEST(a_full_disk_is_reported) {
    json_t *results = read_sample();
    ASSERT_FAILS(afc_write_junit("/dev/full", results, &error), error, AFC_ENVIRONMENT,
                 "No space left");
    json_decref(results);
}

void add_table_tests(TCase *tests) {
    tcase_add_loop_test(tests, text_has_the_passage, 0, (int)AFC_COUNT(passages));
    tcase_add_test(tests, a_failure_outweighs_a_stored_pass);
    tcase_add_test(tests, csv_has_a_row_per_run_and_empty_cells);
    tcase_add_test(tests, json_is_read_back_unchanged);
    tcase_add_loop_test(tests, damaged_results_are_bad_input, 0, (int)AFC_COUNT(damaged));
    tcase_add_test(tests, a_full_disk_is_reported);
}
