/* The order in which cases start, and the threads each gets. */
#ifndef AFC_RUN_POOL_QUEUE_H
#define AFC_RUN_POOL_QUEUE_H

#include "run/pool/task.h"

/* The tasks that wait, longest last. */
typedef struct afc_queue {
    afc_task **tasks;
    size_t count;
} afc_queue;

/* Of the tasks that have no outcome. */
afc_queue afc_queue_create(afc_task *const *tasks, size_t count);
void afc_queue_free(afc_queue *queue);

/* Removes the longest task that needs at most `memory` bytes; NULL if there is none. */
afc_task *afc_queue_take(afc_queue *queue, double memory);

/* How many of the idle cores a task just taken gets: its share of the work that is left. */
int afc_queue_threads(const afc_queue *queue, const afc_task *task, int idle_cores);

#endif
