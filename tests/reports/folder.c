#include "reports/folder.h"
#include "base/memory.h"
#include "base/names.h"
#include "tests/reports/topics.h"

#include <signal.h>
#include <sys/resource.h>
#include <unistd.h>

static afc_error error;

static afc_folder *open_scratch(const char *name) {
    char *path = scratch_path(name);
    afc_folder *folder = afc_folder_open(path, &error);
    ASSERT_OK(folder, error);
    afc_free(path);
    return folder;
}

static bool put(afc_folder *folder, const char *name, const char *text) {
    return afc_folder_write(folder, name, text, strlen(text), &error);
}

static bool reads(const afc_folder *folder, const char *name, const char *expected) {
    char text[64] = "";
    FILE *stream = afc_folder_read(folder, name, &error);
    const bool same = stream && fgets(text, sizeof text, stream) && strcmp(text, expected) == 0;
    if (stream) {
        fclose(stream);
    }
    return same;
}

static void users_file(const char *name) { afc_free(scratch_file(name, "mine", 4)); }

START_TEST(only_our_own_files_are_replaced) {
    afc_folder *folder = open_scratch("own");
    ASSERT_OK(put(folder, "a/ours", "1") && put(folder, "edited", "1"), error);
    afc_folder_close(folder);
    users_file("own/foreign");
    users_file("own/edited");
    folder = open_scratch("own");
    ASSERT_OK(put(folder, "a/ours", "2"), error);
    ASSERT_FAILS(put(folder, "foreign", "2"), error, AFC_BAD_INPUT, "not written by afcbench");
    ASSERT_FAILS(put(folder, "edited", "2"), error, AFC_BAD_INPUT, "edited since");
    ck_assert(reads(folder, "a/ours", "2") && reads(folder, "foreign", "mine") &&
              reads(folder, "edited", "mine"));
    afc_folder_close(folder);
}

START_TEST(removing_spares_users_files) {
    afc_folder *folder = open_scratch("prune");
    ASSERT_OK(put(folder, "f/stale", "1") && put(folder, "f/kept", "1") &&
                  put(folder, "f/edited", "1") && put(folder, "other", "1"),
              error);
    users_file("prune/f/edited");
    users_file("prune/f/foreign");
    ASSERT_OK(afc_folder_remove(folder, "f/stale", &error) &&
                  afc_folder_remove(folder, "f/edited", &error) &&
                  afc_folder_remove(folder, "f/foreign", &error),
              error);
    ck_assert(!reads(folder, "f/stale", "1"));
    ck_assert(reads(folder, "f/kept", "1") && reads(folder, "other", "1"));
    ck_assert(reads(folder, "f/edited", "mine") && reads(folder, "f/foreign", "mine"));
    afc_folder_close(folder);
}

START_TEST(nothing_is_written_outside) {
    afc_folder *folder = open_scratch("links");
    char *to_folder = scratch_path("links/up"), *to_file = scratch_path("links/file");
    char *outside = scratch_path("outside");
    ck_assert(symlink("..", to_folder) == 0 && symlink("../outside", to_file) == 0);
    ASSERT_FAILS(put(folder, "up/outside", "1"), error, AFC_BAD_INPUT, "is a link");
    ASSERT_FAILS(put(folder, "file", "1"), error, AFC_BAD_INPUT, "not written by afcbench");
    ck_assert(!put(folder, "../outside", "1"));
    ck_assert_int_ne(access(outside, F_OK), 0);
    afc_free(to_folder);
    afc_free(to_file);
    afc_free(outside);
    afc_folder_close(folder);
}

START_TEST(a_write_that_fails_keeps_the_old_file) {
    static const char large[1 << 17];
    afc_folder *folder = open_scratch("full");
    ASSERT_OK(put(folder, "file", "old"), error);
    struct rlimit before;
    getrlimit(RLIMIT_FSIZE, &before);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){sizeof large / 2, before.rlim_max});
    const bool written = afc_folder_write(folder, "file", large, sizeof large, &error);
    setrlimit(RLIMIT_FSIZE, &before);
    ASSERT_FAILS(written, error, AFC_ENVIRONMENT, "full/file: File too large");
    ck_assert(reads(folder, "file", "old"));
    afc_names left = {0};
    afc_names_add_files(&left, afc_folder_path(folder), "-0");
    ck_assert_uint_eq(left.count, 0);
    afc_folder_close(folder);
}

void add_folder_tests(TCase *tests) {
    tcase_add_test(tests, only_our_own_files_are_replaced);
    tcase_add_test(tests, removing_spares_users_files);
    tcase_add_test(tests, nothing_is_written_outside);
    tcase_add_test(tests, a_write_that_fails_keeps_the_old_file);
}
