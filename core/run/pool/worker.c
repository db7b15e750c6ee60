#include "run/pool/worker.h"

#include "base/clock.h"
#include "base/memory.h"
#include "run/work/execution.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#endif

enum { CHUNK = 65536, QUOTED_LENGTH = 80 };

/* The child leaves by _exit: the exit handlers it inherited, MPI's among them, are the parent's. */
static _Noreturn void answer(const json_t *outcome, FILE *result) {
    fflush(stdout);
    const bool sent = json_dumpf(outcome, result, JSON_COMPACT) == 0 && fflush(result) == 0;
    _exit(sent ? AFC_OK : AFC_FAILED);
}

static void answer_exit(int status, void *result) {
    afc_error error;
    afc_error_set(&error, AFC_FAILED, "the plugin exited with status %d", status);
    answer(afc_outcome_fail(NULL, "crashed", &error), result);
}

static _Noreturn void work(const afc_case *spec, afc_folder *folder, pid_t parent, int result,
                           int printed) {
    static const int signals[] = {SIGINT, SIGTERM, SIGSEGV, SIGBUS, SIGFPE, SIGABRT};
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    FILE *stream = fdopen(result, "w");
    if (getppid() != parent || !stream || !freopen("/dev/null", "r", stdin) ||
        dup2(printed, STDOUT_FILENO) < 0) {
        _exit(AFC_FAILED);
    }
    for (size_t k = 0; k < AFC_COUNT(signals); k++) {
        signal(signals[k], SIG_DFL);
    }
    on_exit(answer_exit, stream);
    const json_t *outcome = afc_execute(spec, folder);
#ifdef __SANITIZE_ADDRESS__
    __lsan_do_leak_check();
#endif
    answer(outcome, stream);
}

static void close_open(int descriptor) {
    if (descriptor >= 0) {
        close(descriptor);
    }
}

json_t *afc_worker_start(afc_worker *worker, const afc_case *spec, afc_folder *folder) {
    int result[2] = {-1, -1};
    int printed[2] = {-1, -1};
    const pid_t parent = getpid();
    fflush(NULL);
    const pid_t pid = pipe2(result, O_CLOEXEC) || pipe2(printed, O_CLOEXEC) ? -1 : fork();
    if (pid == 0) {
        work(spec, folder, parent, result[1], printed[1]);
    }
    const int cause = errno;
    close_open(result[1]);
    close_open(printed[1]);
    if (pid < 0) {
        close_open(result[0]);
        close_open(printed[0]);
        afc_error error;
        afc_error_set(&error, AFC_ENVIRONMENT, "cannot start a worker: %s", strerror(cause));
        return afc_outcome_fail(NULL, "failed", &error);
    }
    fcntl(result[0], F_SETFL, O_NONBLOCK);
    fcntl(printed[0], F_SETFL, O_NONBLOCK);
    *worker = (afc_worker){.pid = pid,
                           .started = afc_now(),
                           .timeout = spec->timeout,
                           .result.descriptor = result[0],
                           .printed.descriptor = printed[0]};
    return NULL;
}

void afc_workers_wait(const afc_worker *workers, size_t count, double seconds) {
    struct pollfd *watched = AFC_NEW(struct pollfd, 2 * count);
    nfds_t n_watched = 0;
    for (const afc_worker *worker = workers; worker < workers + count; worker++) {
        if (worker->pid == 0) {
            continue;
        }
        watched[n_watched++] = (struct pollfd){.fd = worker->result.descriptor, .events = POLLIN};
        watched[n_watched++] = (struct pollfd){.fd = worker->printed.descriptor, .events = POLLIN};
        /* Its pipes close a moment before it can be waited for. */
        seconds = worker->result.descriptor < 0 ? fmin(seconds, 1e-3) : seconds;
    }
    poll(watched, n_watched, (int)(1000 * seconds));
    afc_free(watched);
}

/* Reads what is there, until the pipe holds `enough`. */
static void drain(afc_pipe *pipe, size_t enough) {
    while (pipe->descriptor >= 0 && pipe->size < enough) {
        AFC_RESERVE(pipe->bytes, pipe->capacity, pipe->size + CHUNK);
        const ssize_t count = read(pipe->descriptor, pipe->bytes + pipe->size, CHUNK);
        if (count < 0 && (errno == EAGAIN || errno == EINTR)) {
            return;
        }
        if (count <= 0) {
            close(pipe->descriptor);
            pipe->descriptor = -1;
            return;
        }
        pipe->size += (size_t)count;
    }
}

static json_t *printed_outcome(const afc_pipe *printed) {
    int length = 0;
    while (length < QUOTED_LENGTH && (size_t)length < printed->size &&
           (unsigned char)printed->bytes[length] >= ' ') {
        length++;
    }
    afc_error error;
    afc_error_set(&error, AFC_FAILED,
                  "the plugin printed \"%.*s\" to standard output, which is for results; print to "
                  "standard error instead",
                  length, printed->bytes);
    return afc_outcome_fail(NULL, "failed", &error);
}

static json_t *outcome_of(const afc_worker *worker, int status, bool late) {
    afc_error error;
    if (worker->printed.size > 0) {
        return printed_outcome(&worker->printed);
    }
    if (late) {
        afc_error_set(&error, AFC_FAILED, "timed out after %g s", worker->timeout);
        return afc_outcome_fail(NULL, "timeout", &error);
    }
    if (WIFSIGNALED(status)) {
        afc_error_set(&error, AFC_FAILED, "crashed with signal %d (%s)%s", WTERMSIG(status),
                      strsignal(WTERMSIG(status)),
                      WTERMSIG(status) == SIGKILL ? ", perhaps for lack of memory" : "");
        return afc_outcome_fail(NULL, "crashed", &error);
    }
    if (WEXITSTATUS(status) == AFC_ENVIRONMENT) {
        afc_error_set(&error, AFC_ENVIRONMENT, "ran out of memory");
        return afc_outcome_fail(NULL, "failed", &error);
    }
    json_t *outcome = json_loadb(worker->result.bytes, worker->result.size, 0, NULL);
    if (WEXITSTATUS(status) == AFC_OK && json_is_object(outcome)) {
        return outcome;
    }
    json_decref(outcome);
    afc_error_set(&error, AFC_FAILED, "the plugin exited with status %d", WEXITSTATUS(status));
    return afc_outcome_fail(NULL, "crashed", &error);
}

json_t *afc_worker_collect(afc_worker *worker) {
    if (worker->pid == 0) {
        return NULL;
    }
    int status = 0;
    const bool running = waitpid(worker->pid, &status, WNOHANG) == 0;
    drain(&worker->result, SIZE_MAX);
    drain(&worker->printed, 1);
    const bool late =
        running && worker->timeout > 0 && afc_now() - worker->started > worker->timeout;
    if (running) {
        if (!late && worker->printed.size == 0) {
            return NULL;
        }
        kill(worker->pid, SIGKILL);
        waitpid(worker->pid, &status, 0);
    }
    json_t *outcome = outcome_of(worker, status, late);
    close_open(worker->result.descriptor);
    close_open(worker->printed.descriptor);
    afc_free(worker->result.bytes);
    afc_free(worker->printed.bytes);
    *worker = (afc_worker){0};
    return outcome;
}

json_t *afc_worker_run(const afc_case *spec, afc_folder *folder) {
    afc_worker worker = {0};
    json_t *outcome = afc_worker_start(&worker, spec, folder);
    while (!outcome) {
        afc_workers_wait(&worker, 1, 0.05);
        outcome = afc_worker_collect(&worker);
    }
    return outcome;
}
