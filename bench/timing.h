/* Timing of short passes, and the bandwidth to hold them against. */
#ifndef AFC_BENCH_TIMING_H
#define AFC_BENCH_TIMING_H

/* The least time of several calls: whatever else runs on the machine only adds. */
double least_seconds(void (*pass)(void *data), void *data);

/* Bytes per second of a = b + s c on arrays far larger than the caches, with the threads that
 * afc_set_threads allows. As in McCalpin's STREAM, an array that is written counts once. */
double streaming_bandwidth(void);

#endif
