#include "base/process.h"

#include "base/system.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

bool afc_pipe_open(int ends[2]) {
    return pipe(ends) == 0 && fcntl(ends[0], F_SETFD, FD_CLOEXEC) == 0 &&
           fcntl(ends[1], F_SETFD, FD_CLOEXEC) == 0;
}

/* Returns only on failure. afcbench ignores SIGPIPE, which the program would inherit. */
static void become(const char *const *arguments, const char *folder, int output, pid_t parent) {
    signal(SIGPIPE, SIG_DFL);
    const int nothing = open("/dev/null", O_RDONLY | O_CLOEXEC);
    if (afc_end_with_parent(parent) && dup2(output, STDOUT_FILENO) >= 0 &&
        dup2(output, STDERR_FILENO) >= 0 && dup2(nothing, STDIN_FILENO) >= 0 &&
        (!folder || chdir(folder) == 0)) {
        execvp(arguments[0], (char *const *)arguments);
    }
}

/* The child sends its errno through a pipe, which a successful exec closes unwritten. */
pid_t afc_spawn(const char *const *arguments, const char *folder, int output) {
    int report[2];
    if (!afc_pipe_open(report)) {
        return -1;
    }
    const pid_t parent = getpid();
    pid_t child = fork();
    int cause = errno;
    if (child == 0) {
        become(arguments, folder, output, parent);
        cause = errno;
        _exit(write(report[1], &cause, sizeof cause) > 0 ? 127 : 126);
    }
    close(report[1]);
    ssize_t count = 0;
    do {
        count = read(report[0], &cause, sizeof cause);
    } while (count < 0 && errno == EINTR);
    close(report[0]);
    if (count > 0) {
        waitpid(child, NULL, 0);
        child = -1;
    }
    errno = cause;
    return child;
}
