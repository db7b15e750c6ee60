#include "base/threads.h"

#include <cblas.h>
#include <omp.h>

enum { ITEMS_PER_THREAD = 4096 };

static int thread_count = 1;

int afc_available_cores(void) { return omp_get_num_procs(); }

void afc_set_threads(int count) {
    thread_count = count > 1 ? count : 1;
    /* After a fork, setting the number would start OpenBLAS's pool again. */
    if (openblas_get_num_threads() != 1) {
        openblas_set_num_threads(1);
    }
}

int afc_threads_for(int64_t items) {
    const int64_t useful = items / ITEMS_PER_THREAD;
    if (useful < 1) {
        return 1;
    }
    return useful < thread_count ? (int)useful : thread_count;
}

static int32_t cut(int32_t count, int32_t granule, int part, int parts) {
    const int64_t granules = ((int64_t)count + granule - 1) / granule;
    const int64_t position = granules * part / parts * granule;
    return position < count ? (int32_t)position : count;
}

void afc_thread_range(int32_t count, int32_t granule, int32_t *begin, int32_t *end) {
    *begin = cut(count, granule, omp_get_thread_num(), omp_get_num_threads());
    *end = cut(count, granule, omp_get_thread_num() + 1, omp_get_num_threads());
}
