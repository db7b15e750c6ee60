#include "reports/tools/workshop.h"

#include "base/clock.h"

#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum { PATIENCE_SECONDS = 600, ENDING_REACH = 32 };

static const int ending_signals[AFC_ENDING_SIGNALS] = {SIGINT, SIGTERM, SIGHUP};

/* A mask would not do: a library's thread could take the signal. */
static volatile sig_atomic_t held_signal;

static void hold(int number) { held_signal = number; }

bool afc_workshop_open(afc_workshop *workshop, afc_error *error) {
    const char *chosen = getenv("TMPDIR");
    const char *parent = chosen && *chosen ? chosen : "/tmp";
    *workshop = (afc_workshop){.path = afc_format("%s/afcbench-XXXXXX", parent)};
    if (!mkdtemp(workshop->path)) {
        afc_error_set(error, AFC_ENVIRONMENT, "cannot make a folder in %s: %s", parent,
                      strerror(errno));
        afc_free(workshop->path);
        return false;
    }
    for (size_t k = 0; k < AFC_ENDING_SIGNALS; k++) {
        sigaction(ending_signals[k], NULL, &workshop->old_actions[k]);
        if (workshop->old_actions[k].sa_handler != SIG_IGN) {
            sigaction(ending_signals[k],
                      &(struct sigaction){.sa_handler = hold, .sa_flags = SA_RESTART}, NULL);
        }
    }
    return true;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place) {
    (void)status, (void)kind, (void)place;
    remove(path);
    return 0;
}

void afc_workshop_close(afc_workshop *workshop) {
    nftw(workshop->path, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
    afc_free(workshop->path);
    for (size_t k = 0; k < AFC_ENDING_SIGNALS; k++) {
        sigaction(ending_signals[k], &workshop->old_actions[k], NULL);
    }
    const int number = held_signal;
    held_signal = 0;
    if (number != 0) {
        raise(number);
    }
}

bool afc_workshop_interrupted(void) { return held_signal != 0; }

static bool copy_in(const afc_workshop *workshop, const afc_bundle_file *file, afc_error *error) {
    char *path = afc_format("%s/%s", workshop->path, file->name);
    char *parent = afc_strndup(path, (size_t)(strrchr(path, '/') - path));
    mkdir(parent, 0700); /* a failure that matters shows below */
    FILE *stream = fopen(path, "wb");
    bool written = stream && fwrite(file->bytes, 1, file->size, stream) == file->size;
    written = stream && fclose(stream) == 0 && written;
    if (!written) {
        afc_error_set(error, AFC_ENVIRONMENT, "cannot write %s: %s", path, strerror(errno));
    }
    afc_free(parent);
    afc_free(path);
    return written;
}

bool afc_workshop_supply(afc_workshop *workshop, const afc_bundle *bundle, afc_error *error) {
    for (; workshop->n_copied < bundle->count; workshop->n_copied++) {
        if (!copy_in(workshop, &bundle->files[workshop->n_copied], error)) {
            return false;
        }
    }
    return true;
}

static void read_into(const afc_workshop *workshop, const char *name, FILE *copy) {
    char *path = afc_format("%s/%s", workshop->path, name);
    FILE *stream = fopen(path, "rb");
    afc_free(path);
    if (stream) {
        char block[1 << 14];
        for (size_t count; (count = fread(block, 1, sizeof block, stream)) > 0;) {
            fwrite(block, 1, count, copy);
        }
        fclose(stream);
    }
    fflush(copy);
}

char *afc_workshop_read(const afc_workshop *workshop, const char *name) {
    afc_buffer contents;
    read_into(workshop, name, afc_buffer_open(&contents));
    return afc_buffer_close(&contents);
}

void afc_workshop_discard(const afc_workshop *workshop, const char *name) {
    char *path = afc_format("%s/%s", workshop->path, name);
    unlink(path);
    afc_free(path);
}

bool afc_workshop_collect(afc_workshop *workshop, afc_bundle *bundle, const char *name,
                          const char *ending) {
    afc_buffer contents;
    read_into(workshop, name, afc_buffer_open(&contents));
    if (contents.size < ENDING_REACH || !memmem(contents.bytes + contents.size - ENDING_REACH,
                                                ENDING_REACH, ending, strlen(ending))) {
        afc_free(afc_buffer_close(&contents));
        return false;
    }
    afc_bundle_add(bundle, &contents, "%s", name);
    workshop->n_copied++;
    return true;
}

pid_t afc_workshop_start(const afc_workshop *workshop, const char *subfolder,
                         const char *const *arguments, const char *log) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addchdir_np(&actions, workshop->path);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, log, O_WRONLY | O_CREAT | O_APPEND,
                                     0600);
    posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
    posix_spawn_file_actions_addchdir_np(&actions, subfolder);
    pid_t process = -1;
    const int cause =
        posix_spawnp(&process, arguments[0], &actions, NULL, (char *const *)arguments, environ);

    posix_spawn_file_actions_destroy(&actions);
    errno = cause;
    return cause == 0 ? process : -1;
}

bool afc_workshop_finish(pid_t process) {
    const double deadline = afc_now() + PATIENCE_SECONDS;
    int status = 0;
    pid_t ended = process > 0 ? 0 : -1;
    while (ended == 0 && (ended = waitpid(process, &status, WNOHANG)) == 0) {
        if (afc_workshop_interrupted() || afc_now() > deadline) {
            kill(process, SIGKILL);
        }
        nanosleep(&(struct timespec){.tv_nsec = 2000000}, NULL);
    }
    return ended > 0 && WIFEXITED(status) && WEXITSTATUS(status) == 0;
}
