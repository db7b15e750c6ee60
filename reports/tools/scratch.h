/* A temporary folder in which other programs run, without a shell. While it is open, the signals
 * that end a program wait, so that the programs are stopped and the folder is removed first. */
#ifndef AFC_REPORTS_TOOLS_SCRATCH_H
#define AFC_REPORTS_TOOLS_SCRATCH_H

#include "reports/bundle.h"

#include <signal.h>
#include <sys/types.h>

enum { AFC_ENDING_SIGNALS = 3 };

typedef struct afc_scratch {
    char *path;
    size_t n_copied; /* files of the bundle that are there already */
    struct sigaction old_actions[AFC_ENDING_SIGNALS];
} afc_scratch;

bool afc_scratch_open(afc_scratch *scratch, afc_error *error);
void afc_scratch_close(afc_scratch *scratch);
bool afc_scratch_interrupted(void);

/* Copies the bundle's new files in. Their names have at most one folder. */
bool afc_scratch_copy_in(afc_scratch *scratch, const afc_bundle *bundle, afc_error *error);

/* The contents of a file, "" if there is none. The caller frees them. */
char *afc_scratch_read(const afc_scratch *scratch, const char *name);

void afc_scratch_discard(const afc_scratch *scratch, const char *name);

/* Adds a file to the bundle if it is complete, that is, if `ending` stands near its end. All of
 * the bundle must have been copied in. */
bool afc_scratch_collect(afc_scratch *scratch, afc_bundle *bundle, const char *name,
                         const char *ending);

/* Starts a program from PATH in a subfolder, with its output appended to the file `log`. Returns
 * -1 and sets errno if that fails. */
pid_t afc_scratch_start(const afc_scratch *scratch, const char *subfolder,
                        const char *const *arguments, const char *log);

/* Whether the program succeeded. One that hangs is killed. */
bool afc_scratch_finish(pid_t process);

#endif
