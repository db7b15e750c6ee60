/* A temporary folder in which other programs run, without a shell. While it is open, the signals
 * that end a program wait, so that the programs are stopped and the folder is removed first. */
#ifndef AFC_REPORTS_TOOLS_WORKSHOP_H
#define AFC_REPORTS_TOOLS_WORKSHOP_H

#include "reports/bundle.h"

#include <signal.h>
#include <sys/types.h>

enum { AFC_ENDING_SIGNALS = 3 };

typedef struct afc_workshop {
    char *path;
    size_t n_copied; /* files of the bundle that are there already */
    struct sigaction old_actions[AFC_ENDING_SIGNALS];
} afc_workshop;

bool afc_workshop_open(afc_workshop *workshop, afc_error *error);
void afc_workshop_close(afc_workshop *workshop);
bool afc_workshop_interrupted(void);

/* Copies the bundle's new files in. Their names have at most one folder. */
bool afc_workshop_supply(afc_workshop *workshop, const afc_bundle *bundle, afc_error *error);

/* The contents of a file, "" if there is none. The caller frees them. */
char *afc_workshop_read(const afc_workshop *workshop, const char *name);

void afc_workshop_discard(const afc_workshop *workshop, const char *name);

/* Adds a file to the bundle if it is complete, that is, if `ending` stands near its end. All of
 * the bundle must have been supplied. */
bool afc_workshop_collect(afc_workshop *workshop, afc_bundle *bundle, const char *name,
                          const char *ending);

/* Starts a program from PATH in a subfolder, with its output appended to the file `log`. Returns
 * -1 and sets errno if that fails. */
pid_t afc_workshop_start(const afc_workshop *workshop, const char *subfolder,
                         const char *const *arguments, const char *log);

/* Whether the program succeeded. One that hangs is killed. */
bool afc_workshop_finish(pid_t process);

#endif
