/* A method, a problem and a small mesh, for tests of what plugins compute. */
#ifndef AFC_TESTS_PLUGIN_BENCH_H
#define AFC_TESTS_PLUGIN_BENCH_H

#include "fem/system.h"
#include "plugin/method.h"

typedef struct bench_mesh {
    const char *choice;
    int32_t ne;
    double jitter; /* inner nodes move by up to this over ne, along each axis */
} bench_mesh;

typedef struct bench {
    afc_method *method;
    afc_problem *problem;
    afc_mesh *mesh;
    afc_system *system;
} bench;

/* `problem` is the name of a built-in one, or the text of a file. Fails the test on any error. */
bench bench_create(const char *plugin, const char *problem, bench_mesh mesh);
void bench_free(bench *b);

enum { N_BENCH_STATES = 3 };

/* Rough values, values with many ties, or a smooth function. The caller frees them. */
double *bench_state(const bench *b, int kind);

#endif
