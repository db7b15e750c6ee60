#include "tests/support/support.h"

#include "base/memory.h"
#include "base/threads.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>

static char *scratch;

static char *path_under(const char *variable, const char *relative) {
    const char *root = getenv(variable);
    ck_assert_msg(root, "%s is not set: run the tests with `make check`", variable);
    return afc_format("%s/%s", root, relative);
}

char *source_path(const char *relative) { return path_under("AFC_SOURCE", relative); }

char *build_path(const char *relative) { return path_under("AFC_BUILD", relative); }

char *scratch_path(const char *name) { return afc_format("%s/%s", scratch, name); }

char *scratch_file(const char *name, const void *bytes, size_t size) {
    char *path = scratch_path(name);
    FILE *file = fopen(path, "wb");
    ck_assert_ptr_nonnull(file);
    ck_assert_uint_eq(fwrite(bytes, 1, size, file), size);
    ck_assert_int_eq(fclose(file), 0);
    return path;
}

void assert_relative(double value, double expected, double tolerance, const char *what,
                     const char *file, int line) {
    ck_assert_msg(fabs(value - expected) <= tolerance * fabs(expected),
                  "%s:%d: %s is %.10g, not %.10g within %g", file, line, what, value, expected,
                  tolerance);
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk) {
    (void)status, (void)type, (void)walk;
    return remove(path);
}

int main(int argc, char **argv) {
    (void)argc;
    const char *temporary = getenv("TMPDIR");
    scratch = afc_format("%s/afcbench-test-XXXXXX", temporary ? temporary : "/tmp");
    if (!mkdtemp(scratch)) {
        perror(scratch);
        return EXIT_FAILURE;
    }
    afc_set_threads(1);

    TCase *tests = tcase_create("all");
    tcase_set_timeout(tests, 600); /* only to end a hang: no test is timed */
    add_tests(tests);
    Suite *suite = suite_create(argv[0]);
    suite_add_tcase(suite, tests);
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    const bool passed = srunner_ntests_run(runner) > 0 && srunner_ntests_failed(runner) == 0;
    srunner_free(runner);

    nftw(scratch, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
    afc_free(scratch);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
