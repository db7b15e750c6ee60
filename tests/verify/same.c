/* Two plugins, flux by flux. */
#include "tests/verify/harness.h"

static json_t *compare(const char *plugin, const char *other, const char *replay,
                       afc_error *error) {
    afc_method *method = load_method(plugin);
    const afc_check_options options = {.method = method, .same_as = other, .seed = 1};
    json_t *records = json_array();
    const bool ok = replay ? afc_check_replay(&options, replay, records, error)
                           : afc_check_run(&options, "same", records, error);
    afc_method_free(method);
    if (!ok) {
        json_decref(records);
    }
    return ok ? records : NULL;
}

static const struct {
    const char *plugin, *other, *symptom;
    bool has_counterexample;
} differences[] = {
    {"kuzmin", "kuzmin:mu=1.00001", "in kuzmin:mu=1.00001", true},
    {"smuas", "smuas:neumann=reflect", "b_ij (u_i - u_j) is", true},
    {"mcl", "mcl:entropy=no", "f_ij is", true},
    {"fct", "fct:prelimit=no", "alpha_ij f_ij is", true},
    {"supg", "galerkin", "the residual of row i", true},
    {"fct", "fct:scheme=nonlinear", "has linearised FCT", false},
    {"muas", "fct", "no steady scheme", false},
};

START_TEST(a_difference_is_found_shrunk_and_replayed) {
    afc_error error;
    json_t *records = compare(differences[_i].plugin, differences[_i].other, NULL, &error);
    ASSERT_OK(records, error);
    assert_statuses(records, "fail");
    const json_t *record = json_array_get(records, 0);
    ck_assert_msg(strstr(text_of(record, "detail"), differences[_i].symptom), "%s",
                  text_of(record, "detail"));
    const json_t *found = json_object_get(record, "counterexample");
    ck_assert_int_eq(found != NULL, differences[_i].has_counterexample);
    if (found) {
        ck_assert_uint_le(json_array_size(json_object_get(found, "cells")), 30);
        const char *text = text_of(found, "text");
        char *path = scratch_file("same.json", text, strlen(text));
        json_t *again = compare(differences[_i].plugin, NULL, path, &error);
        json_t *alike = compare(differences[_i].plugin, differences[_i].plugin, path, &error);
        assert_statuses(again, "fail");
        assert_statuses(alike, "pass");
        json_decref(again);
        json_decref(alike);
        afc_free(path);
    }
    json_decref(records);
}

START_TEST(operators_can_differ_in_their_mass_matrix_alone) {
    char *other = build_path("tests/verify/operators/careless.so:fault=units-in-mass");
    afc_error error;
    json_t *records = compare("operators/careless", other, NULL, &error);
    ASSERT_OK(records, error);
    assert_statuses(records, "fail");
    ck_assert_ptr_nonnull(strstr(text_of(json_array_get(records, 0), "detail"), "(M u)_i is"));
    json_decref(records);
    afc_free(other);
}

/* The second is the same method, as an operator. */
START_TEST(schemes_of_two_kinds_can_be_the_same) {
    afc_error error;
    json_t *records = compare("galerkin", "supg:factor=0", NULL, &error);
    ASSERT_OK(records, error);
    assert_statuses(records, "pass");
    json_decref(records);
}

START_TEST(an_unknown_plugin_is_bad_input) {
    afc_error error;
    const json_t *records = compare("muas", "muaz", NULL, &error);
    ASSERT_FAILS(records, error, AFC_BAD_INPUT, "--same-as");
}

void add_same_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_difference_is_found_shrunk_and_replayed, 0,
                        AFC_COUNT(differences));
    tcase_add_test(tests, operators_can_differ_in_their_mass_matrix_alone);
    tcase_add_test(tests, schemes_of_two_kinds_can_be_the_same);
    tcase_add_test(tests, an_unknown_plugin_is_bad_input);
}
