/* What the Check programs share. */
#ifndef AFC_TESTS_SUPPORT_H
#define AFC_TESTS_SUPPORT_H

#include "base/error.h"

#include <check.h>
#include <math.h>
#include <string.h>

/* Each test program defines this, and links with the `main` of support.c. */
void add_tests(TCase *tests);

/* A path under the source tree or the build tree. The caller frees it. */
char *source_path(const char *relative);
char *build_path(const char *relative);

/* A path in a folder that is removed when the program ends. The caller frees it. */
char *scratch_path(const char *name);
/* Writes such a file. */
char *scratch_file(const char *name, const void *bytes, size_t size);

#define ASSERT_OK(succeeded, error) ck_assert_msg(succeeded, "%s", (error).message)

#define ASSERT_FAILS(succeeded, error, expected_status, fragment)                                  \
    do {                                                                                           \
        ck_assert_msg(!(succeeded), "expected an error with '%s'", fragment);                      \
        ck_assert_msg(strstr((error).message, fragment), "'%s' lacks '%s'", (error).message,       \
                      fragment);                                                                   \
        ck_assert_int_eq((error).status, expected_status);                                         \
    } while (0)

#define ASSERT_RELATIVE(value, expected, tolerance)                                                \
    assert_relative(value, expected, tolerance, #value, __FILE__, __LINE__)

void assert_relative(double value, double expected, double tolerance, const char *what,
                     const char *file, int line);

#endif
