/* The file of a counterexample. The one here is in version 1, which must stay readable. */
#include "tests/verify/harness.h"

static const char saved[] =
    "{\"format\": \"afcbench counterexample\", \"version\": 1, \"test\": \"extrema\",\n"
    " \"plugin\": \"galerkin\", \"required\": false, \"dim\": 2,\n"
    " \"problem\": {\"diffusion\": \"0\", \"convection_x\": \"1\", \"fibre\": [0, 0, 0]},\n"
    " \"points\": [[0, 0, 0], [1, 0, 0], [0, 1, 0]], \"cells\": [[0, 1, 2]],\n"
    " \"u\": [1, 0, 0], \"v\": [0, 0, 0], \"neumann\": [0, 1, 2], \"slope\": [0, 0, 0]}\n";

/* The caller frees the path. */
static char *save_with(const char *old, const char *replacement) {
    const char *at = strstr(saved, old);
    ck_assert_ptr_nonnull(at);
    char *text = afc_format("%.*s%s%s", (int)(at - saved), saved, replacement, at + strlen(old));
    char *path = scratch_file("saved.json", text, strlen(text));
    afc_free(text);
    return path;
}

static bool replay(const char *plugin, const char *path, json_t *records, afc_error *error) {
    afc_method *method = load_method(plugin);
    const bool ok = afc_check_replay(&(afc_check_options){.method = method}, path, records, error);
    afc_method_free(method);
    return ok;
}

static const struct {
    const char *plugin, *old, *replacement, *status;
} replays[] = {
    {"galerkin", "", "", "xfail"},
    {"galerkin", "false", "true", "fail"},
    {"smuas", "false", "true", "pass"},
    {"smuas", "[0, 1, 2], \"slope", "[], \"slope", "fail"}, /* nothing is left to judge */
};

START_TEST(a_file_is_replayed_with_its_demand) {
    char *path = save_with(replays[_i].old, replays[_i].replacement);
    json_t *records = json_array();
    afc_error error;
    ASSERT_OK(replay(replays[_i].plugin, path, records, &error), error);
    assert_statuses(records, replays[_i].status);
    if (_i == 0) { /* a_01 = (d phi_1 / dx, phi_0) is a third of the area */
        const json_t *found = json_object_get(json_array_get(records, 0), "counterexample");
        ck_assert_int_eq(json_integer_value(json_object_get(found, "neighbour")), 1);
        ASSERT_RELATIVE(json_real_value(json_object_get(found, "a_ij")), 1.0 / 6, 1e-14);
    }
    char *plugin = afc_check_replay_plugin(path, &error);
    ck_assert_pstr_eq(plugin, "galerkin");
    afc_free(plugin);
    json_decref(records);
    afc_free(path);
}

/* Each is named for what could make it look like a violation. */
static const char *const innocent[][2] = {
    {"tabata", "tests/verify/innocent/source-at-a-node.json"},
    {"xu-zikatanov", "tests/verify/innocent/cancelling-source.json"},
    {"mizukami-hughes", "tests/verify/innocent/strong-source.json"},
    {"monotone-lps", "tests/verify/innocent/lone-cell.json"},
    {"bgpv", "tests/verify/innocent/faint-sink.json"},
    {"lpsl", "tests/verify/innocent/thin-and-far.json"},
    {"mcl", "tests/verify/innocent/law-near-zero.json"},
    {"lpsl", "tests/verify/innocent/sink-after-decay.json"},
    {"lpsl", "tests/verify/innocent/void-row.json"},
};

START_TEST(rare_cases_raise_no_false_alarm) {
    char *path = source_path(innocent[_i][1]);
    json_t *records = json_array();
    afc_error error;
    ASSERT_OK(replay(innocent[_i][0], path, records, &error), error);
    ck_assert_str_ne(text_of(json_array_get(records, 0), "finding"), "violated");
    ck_assert_uint_eq(json_array_size(records), 1);
    json_decref(records);
    afc_free(path);
}

static const char *const damages[][3] = {
    {"\"dim\": 2,", "\"dim\": 2", "saved.json:3: this is no counterexample"},
    {"afcbench counterexample", "other", "this is no counterexample"},
    {"\"version\": 1", "\"version\": 2", "version 2"},
    {"extrema", "extreme", "did you mean 'extrema'"},
    {"\"galerkin\"", "7", "'plugin' must be"},
    {"\"dim\": 2", "\"dim\": 4", "'dim' must be 1, 2 or 3"},
    {"[0, 1, 0]]", "[0, 1]]", "'points' must be"},
    {"[0, 1, 0]]", "[2, 0, 0]]", "triangle"},
    {"[[0, 1, 2]]", "[[0, 1, 3]]", "'cells' must be"},
    {"[[0, 1, 2]]", "[[0, 1]]", "saved.json: "},
    {"[[0, 1, 2]]", "[]", "no cells"},
    {"[1, 0, 0], \"v", "[1, 0], \"v", "'u' must be"},
    {"[0, 1, 2], \"slope", "[-1], \"slope", "'neumann' must be"},
    {"\"diffusion\": \"0\"", "\"diffusion\": \"0\\n\"", "'diffusion' must be one line"},
    {"\"diffusion\": \"0\"", "\"diffusion\": \"eps\"", "eps"},
};

START_TEST(a_damaged_file_is_bad_input) {
    char *path = save_with(damages[_i][0], damages[_i][1]);
    afc_error error;
    const char *plugin = afc_check_replay_plugin(path, &error);
    ASSERT_FAILS(plugin, error, AFC_BAD_INPUT, damages[_i][2]);
    afc_free(path);
}

START_TEST(a_replay_that_tests_nothing_is_refused) {
    char *path = save_with("", "");
    afc_error error;
    const bool replayed = replay("fct", path, NULL, &error);
    ASSERT_FAILS(replayed, error, AFC_BAD_INPUT, "another kind of plugin");
    afc_free(path);
}

void add_replay_tests(TCase *tests) {
    tcase_add_loop_test(tests, rare_cases_raise_no_false_alarm, 0, AFC_COUNT(innocent));
    tcase_add_loop_test(tests, a_file_is_replayed_with_its_demand, 0, AFC_COUNT(replays));
    tcase_add_loop_test(tests, a_damaged_file_is_bad_input, 0, AFC_COUNT(damages));
    tcase_add_test(tests, a_replay_that_tests_nothing_is_refused);
}
