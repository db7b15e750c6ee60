#include "base/checksum.h"
#include "base/memory.h"
#include "base/names.h"
#include "base/number.h"
#include "base/settings.h"
#include "tests/support/support.h"

#include <stdint.h>

START_TEST(a_mistyped_name_gets_the_nearest) {
    const char *const choices[] = {"muas", "smuas", "kuzmin", NULL};
    afc_error error;
    ck_assert_int_eq(afc_choose("plugin", "smuas", choices, &error), 1);
    ASSERT_FAILS(afc_choose("plugin", "Kuzimn", choices, &error) >= 0, error, AFC_BAD_INPUT,
                 "did you mean 'kuzmin'? (known: muas, smuas, kuzmin)");
}

static const struct {
    const char *typed, *message;
} GUESSES[] = {
    {"Y", "did you mean 'y'"},
    {"diff", "did you mean 'diffusion'"},
    {"difussion", "did you mean 'diffusion'"},
    {"w", "unknown key 'w' (known: y, "},
    {"clay", "unknown key 'clay' (known: y, "},
    {"periodic", "unknown key 'periodic' (known: y, "},
    {"Heaviside", "unknown key 'Heaviside' (known: y, "},
};

START_TEST(only_a_near_name_is_suggested) {
    const char *const choices[] = {"y", "asin", "diffusion", "dirichlet", NULL};
    afc_error error;
    ASSERT_FAILS(afc_choose("key", GUESSES[_i].typed, choices, &error) >= 0, error, AFC_BAD_INPUT,
                 GUESSES[_i].message);
}

START_TEST(a_choice_splits_into_name_and_options) {
    afc_choice choice;
    afc_error error;
    ASSERT_OK(afc_choice_parse("a:b/c.so:p=2:w=unit", &choice, &error), error);
    ck_assert_str_eq(choice.name, "a:b/c.so");
    ck_assert_str_eq(afc_settings_get(&choice.options, "p"), "2");
    ck_assert_str_eq(afc_settings_get(&choice.options, "w"), "unit");
    afc_choice_free(&choice);
    ASSERT_FAILS(afc_choice_parse("bbk:p", &choice, &error), error, AFC_BAD_INPUT, "KEY=VALUE");
}

START_TEST(numbers_are_read_whole) {
    afc_error error;
    double real = 0;
    int64_t integer = 0;
    ASSERT_OK(afc_parse_real("1d-8", "eps", &real, &error), error);
    ck_assert_double_eq(real, 1e-8);
    ASSERT_FAILS(afc_parse_real("0,5", "eps", &real, &error), error, AFC_BAD_INPUT, "comma");
    ASSERT_FAILS(afc_parse_real("nan", "eps", &real, &error), error, AFC_BAD_INPUT, "number");
    ASSERT_FAILS(afc_parse_integer("8x", "ne", 1, 9, &integer, &error), error, AFC_BAD_INPUT, "ne");
    ASSERT_FAILS(afc_parse_integer("10", "ne", 1, 9, &integer, &error), error, AFC_BAD_INPUT, "9");
}

START_TEST(the_checksum_is_fnv1a) {
    ck_assert_uint_eq(afc_checksum_add(AFC_CHECKSUM_START, "a", 1), UINT64_C(0xaf63dc4c8601ec8c));
}

START_TEST(what_cannot_fit_is_refused) {
    afc_error error;
    ck_assert(afc_memory_fits(1e6, "a case", &error));
    ASSERT_FAILS(afc_memory_fits(1e18, "a case", &error), error, AFC_ENVIRONMENT, "a case needs");
}

START_TEST(an_overflowing_size_ends_the_process) { afc_free(afc_allocate(SIZE_MAX / 2, 4)); }

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_mistyped_name_gets_the_nearest);
    tcase_add_loop_test(tests, only_a_near_name_is_suggested, 0, AFC_COUNT(GUESSES));
    tcase_add_test(tests, a_choice_splits_into_name_and_options);
    tcase_add_test(tests, numbers_are_read_whole);
    tcase_add_test(tests, the_checksum_is_fnv1a);
    tcase_add_test(tests, what_cannot_fit_is_refused);
    tcase_add_exit_test(tests, an_overflowing_size_ends_the_process, AFC_ENVIRONMENT);
}
