/* Finding and loading plugins, and every way in which that is refused. */
#include "base/memory.h"
#include "config.h"
#include "plugin/descriptor.h"
#include "plugin/instance.h"
#include "plugin/options.h"
#include "tests/plugin/bench.h"
#include "tests/plugin/topics.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static void assert_refused(const char *choice, const char *cause) {
    afc_error error;
    ASSERT_FAILS(afc_method_load(choice, &error), error, AFC_BAD_INPUT, cause);
}

/* Frees the path. */
static void assert_file_refused(char *path, const char *cause) {
    assert_refused(path, cause);
    assert_refused(path, strrchr(path, '/'));
    afc_free(path);
}

/* At most `limit` bytes of a bundled plugin, as a scratch file. */
static char *copy_of_plugin(const char *name, size_t limit) {
    afc_error error;
    char *original = afc_method_locate("low-order", &error);
    FILE *file = fopen(original, "rb");
    ck_assert_ptr_nonnull(file);
    char *bytes = AFC_NEW(char, limit);
    char *copy = scratch_file(name, bytes, fread(bytes, 1, limit, file));
    fclose(file);
    afc_free(bytes);
    afc_free(original);
    return copy;
}

enum { WHOLE = 1 << 22 };

START_TEST(files_that_are_no_plugins) {
    assert_file_refused(build_path("tests/plugin/.libs/future.so"), "has ABI version 2, but");
    assert_file_refused(build_path("tests/plugin/.libs/unrelated.so"),
                        "does not export the symbol afcbench_plugin");
#ifdef HAVE_LINK_H
    assert_file_refused(source_path("plugins/muas/muas.c"), "not a shared object");
    assert_file_refused(scratch_file("empty.so", "", 0), "not a shared object");
    assert_file_refused(copy_of_plugin("cut.so", 5000), "truncated");
#endif
    assert_file_refused(source_path("plugins/muas"), "a folder");
    assert_file_refused(scratch_path("absent.so"), "No such file");
}

START_TEST(mistyped_names_and_options) {
    assert_refused("smaus", "did you mean 'smuas'");
    assert_refused("smuas:weight=unit", "did you mean 'weights'");
    assert_refused("smuas:weights=units", "did you mean 'unit'");
    assert_refused("muas:p=2", "the plugin has none");
    assert_refused("bbk:p=0.5", "p must be at least 1");
    assert_refused("bbk:p=1e4", "p must be at most 1000");
    assert_refused("bbk:p=ten", "ten");
    assert_refused("bbk:p=nan", "nan");
    assert_refused("bbk:p", "KEY=VALUE");
}

START_TEST(options_are_labelled_and_recorded) {
    afc_error error;
    afc_method *method = afc_method_load("bbk:gamma0=0.75", &error);
    ASSERT_OK(method, error);
    ck_assert_str_eq(method->label, "bbk:gamma0=0.75");
    ck_assert_str_eq(afc_settings_get(&method->settings, "p"), "10");
    for (const afc_claim *claim = method->claims; claim->property; claim++) {
        ck_assert_int_ne(claim->property, AFC_PROPERTY_DMP);
    }
    afc_method_free(method);
}

static void assert_located(const char *choice, const char *ending) {
    afc_error error;
    char *path = afc_method_locate(choice, &error);
    ASSERT_OK(path, error);
    ck_assert_msg(strstr(path, ending), "%s is %s", choice, path);
    afc_free(path);
}

START_TEST(names_are_never_found_in_the_current_folder) {
    char *folder = scratch_path("."), *before = getcwd(NULL, 0);
    afc_free(copy_of_plugin("local.so", WHOLE));
    afc_free(copy_of_plugin("muas.so", WHOLE));
    ck_assert_int_eq(chdir(folder), 0);
    static const char *const paths[] = {"", ":", ".", "./:"};
    for (size_t k = 0; k < AFC_COUNT(paths); k++) {
        setenv("AFCBENCH_PLUGIN_PATH", paths[k], 1);
        assert_refused("local", "give the path: ./local.so");
        assert_located("muas", "plugins/muas.so");
    }
    assert_refused("local", "'./' in AFCBENCH_PLUGIN_PATH was ignored");
    assert_located("./local.so", "/local.so");

    setenv("AFCBENCH_PLUGIN_PATH", folder, 1);
    assert_located("local", folder);
    assert_located("muas", folder);
    unsetenv("AFCBENCH_PLUGIN_PATH");
    ck_assert_int_eq(chdir(before), 0);
    afc_free(folder);
    afc_free(before);
}

static void no_edges(const afc_context *context, const double *u, int32_t begin, int32_t end,
                     double *b) {
    (void)context, (void)u, (void)begin, (void)end;
    b[0] = 0;
}

static void no_quotients(const afc_context *context, const double *u, double rounding,
                         int32_t begin, int32_t end, afc_quotient *pairs) {
    (void)context, (void)u, (void)rounding, (void)begin, (void)end;
    pairs[0].p = 0;
}

static const afc_edge_diffusion_ops sound_ops = {.size = sizeof sound_ops, .edges = no_edges};

START_TEST(malformed_descriptors) {
    static const afc_edge_diffusion_ops no_size = {.edges = no_edges};
    static const afc_edge_diffusion_ops no_pass = {.size = sizeof no_pass};
    static const afc_edge_diffusion_ops half = {
        .size = sizeof half, .edges = no_edges, .quotients = no_quotients};
    static const afc_operator_ops too_far = {.size = sizeof too_far, .reach = 1000};
    static const struct {
        afc_plugin plugin;
        const char *cause;
    } cases[] = {
        {{.name = "x"}, "ABI version 0"},
        {{AFC_ABI_VERSION, 0, .name = "x"}, "sizeof(afc_plugin)"},
        {{AFC_ABI_VERSION, 4000, .name = "x"}, "but has only"},
        {{AFC_PLUGIN_HEAD, .edge_diffusion = &sound_ops}, "no name"},
        {{AFC_PLUGIN_HEAD, .name = "x"}, "offers none"},
        {{AFC_PLUGIN_HEAD, .name = "x", .edge_diffusion = &no_size}, "sizeof(afc_edge_diffusion"},
        {{AFC_PLUGIN_HEAD, .name = "x", .edge_diffusion = &no_pass}, "no `edges` pass"},
        {{AFC_PLUGIN_HEAD, .name = "x", .edge_diffusion = &half}, "only one of `quotients`"},
        {{AFC_PLUGIN_HEAD, .name = "x", .cell_operator = &too_far}, "reach"},
    };
    for (size_t k = 0; k < AFC_COUNT(cases); k++) {
        afc_method method = {0};
        afc_error error;
        ASSERT_FAILS(afc_descriptor_read(&cases[k].plugin, sizeof(afc_plugin), &method, &error),
                     error, AFC_BAD_INPUT, cases[k].cause);
    }
}

START_TEST(malformed_options) {
    static const struct {
        afc_option options[3];
        const char *cause;
    } cases[] = {
        {{{"a:b", AFC_OPTION_REAL, .default_value = "1"}}, "has no space or"},
        {{{"a", AFC_OPTION_REAL, .default_value = NULL}}, "no default"},
        {{{"a", AFC_OPTION_INTEGER, .default_value = "1.5"}}, "1.5"},
        {{{"a", AFC_OPTION_CHOICE, .default_value = "x"}}, "no choices"},
        {{{"a", AFC_OPTION_CHOICE, "x", .choices = "y|z"}}, "unknown value 'x'"},
        {{{"a", .default_value = "1"}}, "type 0"},
        {{{"a", AFC_OPTION_REAL, .default_value = "1"},
          {"a", AFC_OPTION_REAL, .default_value = "2"}},
         "twice"},
    };
    for (size_t k = 0; k < AFC_COUNT(cases); k++) {
        afc_method *method = AFC_NEW(afc_method, 1);
        method->plugin.options = cases[k].options;
        afc_error error;
        ASSERT_FAILS(afc_options_declare(method, &error), error, AFC_BAD_INPUT, cases[k].cause);
        afc_method_free(method);
    }
}

static void never_called(const afc_context *context, double *b) {
    (void)context;
    b[0] = NAN;
}

/* What lies behind an older plugin's structure is not its own, and a later one's fields are
 * skipped. */
START_TEST(shorter_and_longer_structures) {
    const afc_edge_diffusion_ops older = {.size = offsetof(afc_edge_diffusion_ops, strongest),
                                          .edges = no_edges,
                                          .strongest = never_called};
    const struct {
        afc_plugin plugin;
        void *later_field;
    } later = {{AFC_ABI_VERSION, sizeof later, .name = "x", .edge_diffusion = &older}, NULL};
    afc_method method = {0};
    afc_error error;
    ASSERT_OK(afc_descriptor_read(&later, sizeof later, &method, &error), error);
    ck_assert(method.edge_diffusion.edges == no_edges && !method.edge_diffusion.strongest);
    ck_assert_uint_eq(method.plugin.cells, AFC_ALL_CELLS);
    ck_assert_str_eq(method.plugin.summary, "");
}

static int n_teardowns;

static afc_failure refuse(afc_context *context) {
    (void)context;
    return "out of luck";
}

static void count_teardown(afc_context *context) {
    (void)context;
    n_teardowns++;
}

START_TEST(failures_of_an_instance) {
    bench setting = bench_create("mizukami-hughes", "example1", (bench_mesh){"quad", 2, 0});
    const afc_lifecycle failing = {.setup = refuse, .teardown = count_teardown};
    afc_error error;
    ASSERT_FAILS(afc_instance_create(setting.method, &failing, setting.system, &error), error,
                 AFC_BAD_INPUT, "'mizukami-hughes' does not support quadrilaterals");
    setting.method->plugin.cells = AFC_ALL_CELLS;
    ASSERT_FAILS(afc_instance_create(setting.method, &failing, setting.system, &error), error,
                 AFC_FAILED, "failed in setup: out of luck");
    ck_assert_int_eq(n_teardowns, 1);
    bench_free(&setting);
}

void add_loader_tests(TCase *tests) {
    tcase_add_test(tests, files_that_are_no_plugins);
    tcase_add_test(tests, mistyped_names_and_options);
    tcase_add_test(tests, options_are_labelled_and_recorded);
    tcase_add_test(tests, names_are_never_found_in_the_current_folder);
    tcase_add_test(tests, malformed_descriptors);
    tcase_add_test(tests, malformed_options);
    tcase_add_test(tests, shorter_and_longer_structures);
    tcase_add_test(tests, failures_of_an_instance);
}
