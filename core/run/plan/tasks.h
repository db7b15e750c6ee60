/* The cases of a plan. One that several series need is done once. */
#ifndef AFC_RUN_PLAN_TASKS_H
#define AFC_RUN_PLAN_TASKS_H

#include "run/pool/task.h"

/* Starts as {0}. */
typedef struct afc_tasks {
    afc_task **items;
    size_t count;
    size_t capacity;
    json_t *by_request;
    json_t *stems;
} afc_tasks;

/* Takes over the task, and returns the list's copy of it. Its files are named after `name`. */
afc_task *afc_tasks_add(afc_tasks *tasks, afc_task task, const char *name);
void afc_tasks_free(afc_tasks *tasks);

/* `name`, or the first of "NAME-2", "NAME-3", ... that is not yet a key of *taken, which may be
 * NULL at first. The caller frees it. */
char *afc_claim_name(json_t **taken, const char *name);

#endif
