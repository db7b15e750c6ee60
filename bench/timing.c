#include "bench/timing.h"

#include "afcbench/plugin/kernel.h"
#include "base/clock.h"
#include "base/memory.h"
#include "base/threads.h"

enum { REPETITIONS = 15, STREAM_LENGTH = 1 << 25 };

double least_seconds(void (*pass)(void *data), void *data) {
    double least = INFINITY;
    for (int k = 0; k < REPETITIONS; k++) {
        const double start = afc_now();
        pass(data);
        least = fmin(least, afc_now() - start);
    }
    return least;
}

AFC_VECTORISED static void triad_range(double *arrays, int32_t begin, int32_t end) {
    for (int32_t i = begin; i < end; i++) {
        arrays[i] = arrays[STREAM_LENGTH + i] + 3 * arrays[2 * STREAM_LENGTH + i];
    }
}

static void triad(void *arrays) {
#pragma omp parallel num_threads(afc_threads_for(STREAM_LENGTH))
    {
        int32_t begin = 0;
        int32_t end = 0;
        afc_thread_range(STREAM_LENGTH, AFC_LANES, &begin, &end);
        triad_range(arrays, begin, end);
    }
}

double streaming_bandwidth(void) {
    double *arrays = AFC_NEW(double, 3 * STREAM_LENGTH);
    const double seconds = least_seconds(triad, arrays);
    afc_free(arrays);
    return 3.0 * STREAM_LENGTH * sizeof(double) / seconds;
}
