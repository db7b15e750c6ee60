/* Each faulty plugin is caught by the check for its fault, and its saved counterexample fails again
 * with that plugin and passes with the sound one. */
#include "tests/verify/harness.h"

#include "base/json.h"

static const struct fault {
    const char *plugin;
    const char *check;
    const char *statuses; /* of the check's records; NULL if only one of them need fail */
    const char *symptom;  /* in the detail of the first that fails */
} faults[] = {
    {"faulty/antidiffusive", "structure", "fail", "is positive"},
    {"faulty/flux-quotient", "structure", "fail", "is not finite"},
    {"faulty/skipping", "structure", "fail", "was not set"},
    {"faulty/remembering", "structure", "fail", "when the call is repeated"},
    {"faulty/freezing", "structure", "fail", "when the call is repeated"},
    {"faulty/falsely-linear", "structure", "fail", "AFC_LINEAR"},
    {"faulty/overrunning", "structure", "fail", "outside its range"},
    {"faulty/clearing", "structure", "fail", "cut into ranges"},
    {"faulty/thread-local", "structure", "fail", "on 2 threads"},
    {"faulty/global-state", "structure", "fail", "set up for another problem"},
    {"faulty/stale-weights", "structure", "fail", "through `update`"},
    {"faulty/scribbling", "structure", "fail", "writes to the artificial diffusion"},
    {"faulty/swapped-ratios", "dmp", "fail fail", "(A2)"},
    {"faulty/extrapolating", "dmp", "fail fail", "(A2)"},
    {"faulty/open-boundary", "dmp", "fail fail", "(A2)"},
    {"faulty/leaking", "dmp", "fail fail", "(A2)"},
    {"faulty/strict-only", "dmp", NULL, "non-strict"},
    {"faulty/short-q", "linearity", "fail fail", "in place of 0"},
    {"faulty/small-mu", "linearity", "pass fail", "in place of 0"},
    {"faulty/planar", "linearity", "fail fail", "*z gives"},
    {"faulty/switching", "continuity", "fail", "jumps by"},
    {"faulty/tie-by-number", "invariance", "fail", "renumbering"},
    {"faulty/taxicab", "invariance", "fail", "rotating"},
    {"faulty/dimensional", "invariance", "fail", "multiplying all lengths"},
    {"faulty/regularised", "invariance", "fail", "multiplying"},
    {"faulty/absolute-zero", "invariance", "fail", "multiplying u and g by 7.9e-31"},
    {"faulty/reciprocal", "invariance", "fail", "near 1e-307"},
    {"faulty/two-sided", "upwind", "fail", "beyond j"},
    {"faulty/ranges:fault=neighbours", "dmp", NULL, "a fan of"},
    {"faulty/ranges:fault=index", "dmp", NULL, "(A2)"},
    {"faulty/ranges:fault=factor", "linearity", NULL, "graded"},
    {"faulty/ranges:fault=hexahedra", "linearity", NULL, "hexahedra"},
    {"faulty/ranges:fault=time", "dmp", NULL, ", at t = "},
    {"faulty/ranges:fault=large-u", "dmp", NULL, "(A2)"},
    {"faulty/ranges:fault=small-rows", "dmp", NULL, "(A2)"},
    {"faulty/ranges:fault=sink", "dmp", NULL, "(A2)"},
    {"faulty/evasive:fault=acute-solid", "dmp", NULL, "acute tetrahedra"},
    {"faulty/ranges:fault=seam", "linearity", NULL, "periodic"},
    {"faulty/ranges:fault=lines", "dmp", NULL, "an interval"},
    {"faulty/ranges:fault=interior", "dmp", NULL, "(A2)"},
    {"faulty/edge-flux:fault=leaking", "dmp", NULL, "would hold it there"},
    {"faulty/edge-flux:fault=jumping", "continuity", NULL, "jumps by"},
    {"faulty/projecting:fault=wide", "global-bounds", NULL, "the global DMP"},
    {"faulty/projecting:fault=fixed", "global-bounds", NULL, "the global DMP"},
    {"faulty/projecting:fault=unset", "structure", NULL, "w_i is not finite"},
    {"local/diffusion:fault=stale", "structure", "fail", "through `update`"},
    {"local/diffusion:fault=fed:where=sink", "dmp", NULL, "a sink would hold it there"},
    {"local/diffusion:fault=lax:where=nonlinear", "dmp", NULL, "(A2)"},
    {"local/diffusion:fault=diffusive:where=neumann", "linearity", NULL, "in place of 0"},
    {"local/diffusion:fault=diffusive:where=line-seam", "linearity", NULL, "an interval"},
    {"local/diffusion:fault=diffusive:where=seam-z", "linearity", NULL, "periodic"},
    {"local/flux:fault=lax:where=law-plane", "bounds", NULL, "would hold it there"},
    {"local/flux:fault=fed:where=sink", "bounds", NULL, "a sink would hold it there"},
    {"local/flux:fault=jumping:where=law", "continuity", "fail", "jumps by"},
    {"local/flux:fault=scaled:where=law", "invariance", "fail", "multiplying u and g"},
    {"local/flux:fault=scaled:where=law-y", "invariance", "fail", "changes f_ij"},
    {"local/factors:fault=lax:where=law-z", "bounds", NULL, "outside the local range"},
    {"local/factors:fault=fed:where=sink", "bounds", NULL, "outside the local range"},
    {"local/factors:fault=globally-lax:where=seam", "global-bounds", NULL,
     "outside the global range"},
    {"local/factors:fault=jumping:where=law", "continuity", "fail", "jumps by"},
    {"operators/peclet", "structure", "fail", "assembled NaN"},
    {"operators/thin", "dmp", "fail fail", "would hold it there"},
    {"operators/signum", "continuity", "fail", "jumps by"},
    {"operators/lopsided", "invariance", "fail", "renumbering"},
    {"operators/careless:fault=unsigned-source", "bounds", "fail", "rises above its bound"},
    {"operators/careless:fault=divergence", "bounds", "fail", "its bound"},
    {"operators/careless:fault=units-in-mass", "invariance", "fail", "changes (M u)_i"},
    {"local/diffusion:fault=jumping:where=large", "continuity", NULL, "jumps by"},
};

static void assert_replay(const char *plugin, const char *path, const char *status) {
    afc_method *method = load_method(plugin);
    json_t *records = json_array();
    afc_error error;
    ASSERT_OK(afc_check_replay(&(afc_check_options){.method = method}, path, records, &error),
              error);
    assert_statuses(records, status);
    json_decref(records);
    afc_method_free(method);
}

static void assert_counterexample(const struct fault *fault, const json_t *record) {
    const json_t *counterexample = json_object_get(record, "counterexample");
    /* Threads need room to overlap, a solution needs the data that reach it from afar, and a hub
     * or a seam all its cells. */
    if (fault->statuses && !strstr(fault->symptom, "threads") &&
        !strstr(text_of(record, "detail"), "(a fan") &&
        !afc_json_lists(json_object_get(record, "violated_with"), "periodic boundaries") &&
        !json_object_get(counterexample, "excess")) {
        const bool solid = json_integer_value(json_object_get(counterexample, "dim")) == 3;
        ck_assert_uint_le(json_array_size(json_object_get(counterexample, "cells")),
                          solid ? 48 : 30);
    }
    const char *text = text_of(counterexample, "text");
    char *path = scratch_file("counterexample.json", text, strlen(text));
    assert_replay(fault->plugin, path, "fail");
    char *unspoilt = afc_strndup(fault->plugin, strcspn(fault->plugin, ":"));
    const bool is_linear = strstr(fault->plugin, "diffusive:");
    assert_replay(is_linear                                                      ? "galerkin"
                  : fault->plugin[0] == 'l' || strstr(fault->plugin, "careless") ? unspoilt
                  : fault->plugin[0] == 'f'                                      ? "faulty/sound"
                                            : "operators/sound",
                  path, "pass");
    afc_free(unspoilt);
    afc_free(path);
}

START_TEST(each_fault_is_caught_shrunk_and_replayed) {
    const struct fault *fault = &faults[_i];
    json_t *records = run_check(fault->plugin, fault->check, 0);
    if (fault->statuses) {
        assert_statuses(records, fault->statuses);
    }
    bool first = true;
    for (size_t k = 0; k < json_array_size(records); k++) {
        const json_t *record = json_array_get(records, k);
        if (strcmp(text_of(record, "status"), "fail") == 0) {
            ck_assert_str_eq(text_of(record, "name"), fault->check);
            ck_assert_msg(!first || strstr(text_of(record, "detail"), fault->symptom), "%s: %s",
                          fault->plugin, text_of(record, "detail"));
            assert_counterexample(fault, record);
            first = false;
        }
    }
    ck_assert_msg(!first, "%s passes", fault->plugin);
    json_decref(records);
}

START_TEST(the_sound_limiter_passes_everything) {
    static const char *const checks[][2] = {{"structure", "pass"},      {"dmp", "pass pass"},
                                            {"linearity", "pass pass"}, {"continuity", "pass"},
                                            {"invariance", "pass"},     {"upwind", "pass"}};
    for (size_t k = 0; k < AFC_COUNT(checks); k++) {
        json_t *records = run_check("faulty/sound", checks[k][0], 0);
        assert_statuses(records, checks[k][1]);
        json_decref(records);
    }
}

static const struct {
    const char *plugin, *check, *statuses, *reason; /* the reason is in the last record */
} evasions[] = {
    {"faulty/flux-quotient", "dmp", "fail fail", "could be judged"}, /* its solves all fail */
    {"faulty/evasive:fault=declining", "dmp", "fail fail", "the plugin declined"},
    {"faulty/evasive:fault=impossible", "linearity", "fail fail fail", "no trial met"},
    {"faulty/evasive:fault=unknown", "structure", "pass fail", "does not know it"},
};

START_TEST(a_claim_that_is_hard_to_test_never_passes) {
    json_t *records = run_check(evasions[_i].plugin, evasions[_i].check, 0);
    assert_statuses(records, evasions[_i].statuses);
    const char *detail = text_of(json_array_get(records, json_array_size(records) - 1), "detail");
    ck_assert_msg(strstr(detail, evasions[_i].reason), "%s", detail);
    json_decref(records);
}

void add_fault_tests(TCase *tests) {
    tcase_add_loop_test(tests, each_fault_is_caught_shrunk_and_replayed, 0, AFC_COUNT(faults));
    tcase_add_test(tests, the_sound_limiter_passes_everything);
    tcase_add_loop_test(tests, a_claim_that_is_hard_to_test_never_passes, 0, AFC_COUNT(evasions));
}
