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

static const int ending_signals[] = {SIGINT, SIGTERM, SIGHUP};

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
    sigset_t held;
    sigemptyset(&held);
    for (size_t k = 0; k < AFC_COUNT(ending_signals); k++) {
        struct sigaction action;
        if (sigaction(ending_signals[k], NULL, &action) == 0 && action.sa_handler != SIG_IGN) {
            sigaddset(&held, ending_signals[k]);
        }
    }
    pthread_sigmask(SIG_BLOCK, &held, &workshop->old_mask);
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
    pthread_sigmask(SIG_SETMASK, &workshop->old_mask, NULL);
}

bool afc_workshop_interrupted(const afc_workshop *workshop) {
    sigset_t pending;
    sigpending(&pending);
    for (size_t k = 0; k < AFC_COUNT(ending_signals); k++) {
        if (sigismember(&pending, ending_signals[k]) &&
            !sigismember(&workshop->old_mask, ending_signals[k])) {
            return true;
        }
    }
    return false;
}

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
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &workshop->old_mask);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
    pid_t process = -1;
    const int cause = posix_spawnp(&process, arguments[0], &actions, &attributes,
                                   (char *const *)arguments, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    errno = cause;
    return cause == 0 ? process : -1;
}

bool afc_workshop_finish(const afc_workshop *workshop, pid_t process) {
    const double deadline = afc_now() + PATIENCE_SECONDS;
    int status = 0;
    pid_t ended = process > 0 ? 0 : -1;
    while (ended == 0 && (ended = waitpid(process, &status, WNOHANG)) == 0) {
        if (afc_workshop_interrupted(workshop) || afc_now() > deadline) {
            kill(process, SIGKILL);
        }
        nanosleep(&(struct timespec){.tv_nsec = 2000000}, NULL);
    }
    return ended > 0 && WIFEXITED(status) && WEXITSTATUS(status) == 0;
}
