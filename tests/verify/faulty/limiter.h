/* A plain SMUAS, which has every property. Each faulty plugin replaces a step of it, and still
 * claims them all. The equations are Knobloch's (2023). */
#ifndef AFC_TESTS_VERIFY_FAULTY_LIMITER_H
#define AFC_TESTS_VERIFY_FAULTY_LIMITER_H

#include <afcbench/plugin.h>

/* u_ij - u_i = sum_k weight[k] (u[node[k]] - u_i) */
typedef struct reflection {
    int32_t node[3];
    double weight[3];
} reflection;

typedef struct limiter {
    reflection *reflections; /* per slot */
    double *p, *q;           /* per slot */
    double *r;               /* per node: R^+ and R^- */
    double *spare;           /* per edge, for a fault to use */
} limiter;

typedef struct sums {
    double p[2], q[2]; /* plus, minus; all as magnitudes */
} sums;

/* NULL stands for the sound step. */
typedef struct limiter_steps {
    reflection (*reflect)(const afc_corner *corners, int32_t count, int32_t dim, afc_vector away);
    sums (*gather)(const afc_context *context, const double *u, int32_t i);
    double (*ratio)(double q, double p);
    double (*diffusion)(const afc_context *context, const double *u, int32_t e);
} limiter_steps;

/* Each plugin defines this. */
extern const limiter_steps steps;

reflection sound_reflect(const afc_corner *corners, int32_t count, int32_t dim, afc_vector away);
/* Adds the terms of one neighbour, with the weights p and q. */
void add_neighbour(const afc_context *context, const double *u, int32_t i, int32_t slot, double p,
                   double q, sums *s);
sums sound_gather(const afc_context *context, const double *u, int32_t i);
double sound_diffusion(const afc_context *context, const double *u, int32_t e);

afc_failure limiter_setup(afc_context *context);
afc_failure limiter_update(afc_context *context);
void limiter_nodes(const afc_context *context, const double *u, int32_t begin, int32_t end);
void limiter_edges(const afc_context *context, const double *u, int32_t begin, int32_t end,
                   double *b);

static inline limiter *state_of(const afc_context *context) { return context->state; }

extern const afc_claim all_claims[];

#define LIMITER_WITH(plugin_name, setup_step, update_step, nodes_pass, edges_pass, ops_flags)      \
    static const afc_edge_diffusion_ops ops = {sizeof ops,                                         \
                                               ops_flags,                                          \
                                               {.setup = (setup_step), .update = (update_step)},   \
                                               .nodes = (nodes_pass),                              \
                                               .edges = (edges_pass)};                             \
    const afc_plugin afcbench_plugin = {AFC_PLUGIN_HEAD,        .name = (plugin_name),             \
                                        .claims = all_claims,   .cells = AFC_ALL_CELLS | AFC_LINE, \
                                        .edge_diffusion = &ops, .supports = AFC_SUPPORTS_PERIODIC}

#define LIMITER(plugin_name)                                                                       \
    LIMITER_WITH(plugin_name, limiter_setup, limiter_update, limiter_nodes, limiter_edges, 0)

#endif
