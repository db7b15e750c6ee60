#include "run/pool/queue.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* While others wait, a case takes no core that it could not keep busy. */
static const double nodes_per_thread = 20000;

static int by_cost(const void *a, const void *b) {
    const afc_task *first = *(afc_task *const *)a;
    const afc_task *second = *(afc_task *const *)b;
    return (first->cost > second->cost) - (first->cost < second->cost);
}

afc_queue afc_queue_create(afc_task *const *tasks, size_t count) {
    afc_queue queue = {.tasks = AFC_NEW(afc_task *, count)};
    for (size_t k = count; k-- > 0;) {
        if (!tasks[k]->outcome) {
            queue.tasks[queue.count++] = tasks[k];
        }
    }
    qsort(queue.tasks, queue.count, sizeof(afc_task *), by_cost);
    return queue;
}

void afc_queue_free(afc_queue *queue) {
    afc_free(queue->tasks);
    *queue = (afc_queue){0};
}

afc_task *afc_queue_take(afc_queue *queue, double memory) {
    for (size_t k = queue->count; k-- > 0;) {
        afc_task *task = queue->tasks[k];
        if (task->memory <= memory) {
            memmove(queue->tasks + k, queue->tasks + k + 1,
                    (--queue->count - k) * sizeof(afc_task *));
            return task;
        }
    }
    return NULL;
}

int afc_queue_threads(const afc_queue *queue, const afc_task *task, int idle_cores) {
    if (queue->count == 0) {
        return idle_cores;
    }
    double work = task->cost;
    for (size_t k = 0; k < queue->count; k++) {
        work += queue->tasks[k]->cost;
    }
    const double share = round(idle_cores * task->cost / work);
    return (int)fmax(1, fmin(share, task->nodes / nodes_per_thread));
}
