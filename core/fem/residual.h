#ifndef AFC_FEM_RESIDUAL_H
#define AFC_FEM_RESIDUAL_H

#include "afcbench/plugin/edge_diffusion.h"
#include "fem/system.h"

/* r = load - (M + B) u in the free rows, and 0 in the others. `b` is per edge. Threaded, with the
 * same result for any number of threads. */
void afc_residual(const afc_system *system, const afc_matrix *matrix, const double *b,
                  const double *load, const double *u, double *r);

/* Some free rows, and the runs of nodes that hold them and their neighbours. */
typedef struct afc_row_set {
    int32_t n_rows, n_runs;
    int32_t *rows;
    struct afc_node_run {
        int32_t begin, end; /* `begin` starts a block */
    } * runs;
} afc_row_set;

/* A pass over a range of nodes or of edges, which is not empty. */
typedef void afc_range_pass(const void *data, const double *u, int32_t begin, int32_t end);

/* The set's rows of afc_residual for the system's own matrix and load, up to round-off. It first
 * runs `nodes` over the set's runs, and then `edges`, which fills b, over their edges. */
void afc_residual_of_rows(const afc_system *system, const afc_row_set *set, afc_range_pass *nodes,
                          afc_range_pass *edges, const void *data, const double *b, const double *u,
                          double *r);

/* An edge diffusion that is a function of two factors per node, as a plugin describes it. */
typedef struct afc_factored_limiter {
    const afc_context *context;
    void (*quotients)(const afc_context *context, const double *u, double rounding, int32_t begin,
                      int32_t end, afc_quotient *pairs);
    void (*edges_for)(const afc_context *context, const double *u, const double *r, int32_t begin,
                      int32_t end, double *b);
} afc_factored_limiter;

#endif
