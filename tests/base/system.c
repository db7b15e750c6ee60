#include "base/system.h"
#include "base/cgroup.h"
#include "base/memory.h"
#include "base/process.h"
#include "tests/support/support.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#define UNIFIED "30 24 0:26 / /cg rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate\n"

/* The files are pairs of a path and its content. */
static const struct {
    const char *mounts, *groups, *files[12];
    double memory, cores;
} MACHINES[] = {
    /* Slurm limits the job, and starts the process some levels below it. */
    {"22 1 8:1 / / rw - ext4 /dev/sda1 rw\n" UNIFIED,
     "0::/slurm/job_7/step_0/task_0\n",
     {"cg/slurm/memory.max", "9000\n", "cg/slurm/job_7/memory.max", "4096\n",
      "cg/slurm/job_7/step_0/task_0/memory.max", "max\n", "cg/slurm/job_7/cpu.max",
      "150000 100000\n", "cg/slurm/job_7/step_0/cpu.max", "max 100000\n", "cg/other/memory.max",
      "1\n"},
     4096,
     1.5},
    /* Version 1, where each controller has a hierarchy and a group of its own. */
    {"31 25 0:27 / /m rw - cgroup cgroup rw,memory\n"
     "32 25 0:28 / /s rw - cgroup cgroup rw,cpuset\n"
     "33 25 0:29 / /c rw - cgroup cgroup rw,cpu,cpuacct\n",
     "5:cpuset:/other\n4:memory:/uid_1/job_7\n3:cpu,cpuacct:/job_7\n",
     {"m/uid_1/memory.limit_in_bytes", "8192\n", "m/uid_1/job_7/memory.limit_in_bytes",
      "9223372036854771712\n", "c/job_7/cpu.cfs_quota_us", "200000\n", "c/job_7/cpu.cfs_period_us",
      "50000\n", "c/cpu.cfs_quota_us", "-1\n", "c/cpu.cfs_period_us", "100000\n"},
     8192,
     4},
    /* A container sees its own group at the top of the mount. */
    {"31 25 0:27 /docker/ab /m ro - cgroup cgroup rw,memory\n",
     "4:memory:/docker/ab/inner\n",
     {"m/memory.limit_in_bytes", "2048\n", "m/inner/memory.limit_in_bytes", "1024\n"},
     1024,
     INFINITY},
    {UNIFIED, "0::/\n", {"cg/memory.max", "max\n", "cg/memory.high", "512\n"}, 512, INFINITY},
    {"", "", {NULL}, INFINITY, INFINITY},
};

static void write_below(const char *root, const char *name, const char *text) {
    char *path = afc_format("%s/%s", root, name);
    for (char *slash = path; (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        mkdir(path, 0700);
        *slash = '/';
    }
    FILE *file = fopen(path, "w");
    ck_assert(file && fputs(text, file) >= 0 && fclose(file) == 0);
    afc_free(path);
}

START_TEST(the_tightest_enclosing_cgroup_sets_the_limit) {
    char *root = scratch_path((char[]){(char)('a' + _i), '\0'});
    write_below(root, "proc/self/mountinfo", MACHINES[_i].mounts);
    write_below(root, "proc/self/cgroup", MACHINES[_i].groups);
    const char *const *files = MACHINES[_i].files;
    for (size_t k = 0; k < AFC_COUNT(MACHINES[_i].files) && files[k]; k += 2) {
        write_below(root, files[k], files[k + 1]);
    }
    ck_assert(afc_cgroup_memory(root) == MACHINES[_i].memory);
    ck_assert(afc_cgroup_cores(root) == MACHINES[_i].cores);
    afc_free(root);
}

START_TEST(the_program_finds_itself) {
    char *path = afc_program_path();
    ck_assert(path && path[0] == '/');
    ck_assert_str_eq(strrchr(path, '/'), "/test-system");
    afc_free(path);
}

START_TEST(a_program_runs_in_its_folder_with_its_output_kept) {
    int ends[2], status = 0;
    ck_assert(afc_pipe_open(ends));
    const char *const arguments[] = {"sh", "-c", "cat; pwd; echo \"$0\" >&2; exit 5", "a b", NULL};
    const pid_t child = afc_spawn(arguments, "/", ends[1]);
    ck_assert(waitpid(child, &status, 0) == child && WEXITSTATUS(status) == 5);
    char output[16] = "";
    ck_assert(read(ends[0], output, sizeof output - 1) > 0);
    ck_assert_str_eq(output, "/\na b\n");
    ck_assert(afc_spawn((const char *[]){"./no such program", NULL}, NULL, ends[1]) == -1);
    ck_assert_int_eq(errno, ENOENT);
}

/* The pipe ends when its last writer does. */
START_TEST(a_child_ends_with_its_parent) {
    int ends[2];
    char byte = 0;
    ck_assert(afc_pipe_open(ends));
    const pid_t parent = fork();
    if (parent == 0) {
        const pid_t own = getpid();
        if (fork() != 0 || (afc_end_with_parent(own) && write(ends[1], "x", 1) == 1)) {
            sleep(900);
        }
        _exit(0);
    }
    close(ends[1]);
    ck_assert(parent > 0 && read(ends[0], &byte, 1) == 1);
    kill(parent, SIGKILL);
    ck_assert(read(ends[0], &byte, 1) == 0);
}

START_TEST(the_children_of_a_program_end_with_its_caller) {
    int ends[2];
    char byte = 0;
    ck_assert(afc_pipe_open(ends));
    const pid_t caller = fork();
    if (caller == 0) {
        afc_spawn((const char *[]){"sh", "-c", "trap '' TERM; sleep 900 & printf x; wait", NULL},
                  NULL, ends[1]);
        sleep(900);
        _exit(0);
    }
    close(ends[1]);
    ck_assert(caller > 0 && read(ends[0], &byte, 1) == 1);
    kill(caller, SIGKILL);
    ck_assert(read(ends[0], &byte, 1) == 0);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_tightest_enclosing_cgroup_sets_the_limit, 0,
                        AFC_COUNT(MACHINES));
    tcase_add_test(tests, the_program_finds_itself);
    tcase_add_test(tests, a_program_runs_in_its_folder_with_its_output_kept);
    tcase_add_test(tests, a_child_ends_with_its_parent);
    tcase_add_test(tests, the_children_of_a_program_end_with_its_caller);
}
