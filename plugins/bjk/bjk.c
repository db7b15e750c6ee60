/* Algebraic flux correction with the limiter of Barrenechea, John and Knobloch. The equations are
 * Knobloch's (2023). */
#include "hull.h"

#include <stdbool.h>

enum { OPTION_MU };

typedef struct bjk {
    double *mu;     /* per node */
    double *d;      /* per edge: d_ij of the modified matrix */
    double *weight; /* per slot: |d_ij| */
    double *q;      /* per node: mu_i |q_i| */
    double *r;      /* per node: R^+ and R^- */
} bjk;

/* (30) */
static void find_mu(afc_context *context, double *mu) {
    const afc_graph *graph = context->graph;
    int32_t most = 0;
    for (int32_t block = 0; block < graph->n_padded / AFC_LANES; block++) {
        const int32_t rows =
            (graph->block_start[block + 1] - graph->block_start[block]) / AFC_LANES;
        most = rows > most ? rows : most;
    }
    afc_vector *patch = context->host->allocate(context, (size_t)most, sizeof *patch);
    for (int32_t i = 0; i < graph->n_nodes; i++) {
        int32_t count = 0;
        AFC_FOR_NEIGHBOURS (graph, i, slot) {
            patch[count++] = afc_edge_vector(context->mesh, i, graph->neighbour[slot]);
        }
        mu[i] = context->is_dirichlet[i] ? 1 : hull_ratio(context->mesh->dim, patch, count);
    }
}

static afc_failure setup(afc_context *context) {
    bjk *state = context->state = context->host->allocate(context, 1, sizeof *state);
    state->d = afc_per_edge(context);
    state->weight = afc_per_slot(context);
    state->q = afc_per_node(context, 1);
    state->r = afc_per_node(context, 2);
    state->mu = afc_per_node(context, 1);
    for (int32_t i = 0; i < context->graph->n_padded; i++) {
        state->mu[i] = context->options[OPTION_MU].real > 0 ? context->options[OPTION_MU].real : 1;
    }
    if (context->options[OPTION_MU].real == 0) {
        find_mu(context, state->mu);
    }
    return NULL;
}

/* For D alone, a_ji := 0 if i is free, j is a Dirichlet node and a_ij < 0. Then d_ij = 0. */
static bool drops_diffusion(const afc_context *context, int32_t i, int32_t slot) {
    const afc_graph *graph = context->graph;
    return context->is_dirichlet[graph->neighbour[slot]] &&
           afc_entry_ij(graph, context->a, i, slot) <
               -AFC_ENTRY_TOLERANCE * afc_entry_scale(graph, context->a, i);
}

static afc_failure update(afc_context *context) {
    const bjk *state = context->state;
    const afc_graph *graph = context->graph;
    for (int32_t i = 0; i < graph->n_nodes; i++) {
        if (context->is_dirichlet[i]) {
            continue; /* P = 0 gives R = 1, (21) */
        }
        double q = 0;
        AFC_FOR_NEIGHBOURS (graph, i, slot) {
            const int32_t e = graph->edge[slot];
            state->d[e] = drops_diffusion(context, i, slot) ? 0 : context->d[e];
            state->weight[slot] = -state->d[e];
            q -= state->d[e];
        }
        state->q[i] = state->mu[i] * q;
    }
    return NULL;
}

/* (25), (26) and (27). */
AFC_VECTORISED static void nodes(const afc_context *context, const double *u, int32_t begin,
                                 int32_t end) {
    const bjk *state = context->state;
    const afc_graph *graph = context->graph;
    for (int32_t first = begin; first < end; first += AFC_LANES) {
        afc_sums sums;
        afc_sums_clear(&sums);
        const double *q = state->q + first;
        AFC_FOR_ROWS (graph, first, row) {
            double difference[AFC_LANES];
            afc_differences(graph, u, first, row, difference);
            const double *weight = state->weight + row;
            afc_prefetch(weight);
            AFC_FOR_LANES (lane) {
                sums.p_plus[lane] -= weight[lane] * afc_min(difference[lane], 0);
                sums.p_minus[lane] -= weight[lane] * afc_max(difference[lane], 0);
                sums.q_plus[lane] = afc_max(sums.q_plus[lane], q[lane] * difference[lane]);
                sums.q_minus[lane] = afc_min(sums.q_minus[lane], q[lane] * difference[lane]);
            }
        }
        afc_sums_to_ratios(&sums, 1, first, state->r);
    }
}

/* (22), (28) and (18). The flux f_ij = d_ij (u_j - u_i) has the sign of u_i - u_j. */
AFC_VECTORISED static void edges_for(const afc_context *context, const double *u, const double *r,
                                     int32_t begin, int32_t end, double *b) {
    const bjk state = *(const bjk *)context->state;
    const afc_graph graph = *context->graph;
    for (int32_t first = begin; first < end; first += AFC_RUN_LENGTH) {
        afc_ends ends;
        afc_read_ends(&graph, u, r, first, end, &ends);
#pragma omp simd
        for (int32_t k = 0; k < ends.count; k++) {
            const int32_t e = first + k;
            const double alpha = afc_min(ends.at_i[k], ends.at_j[k]);
            b[e] = (ends.drop[k] != 0 ? 1.0 : 0.0) * (1 - alpha) * state.d[e];
        }
    }
}

static void edges(const afc_context *context, const double *u, int32_t begin, int32_t end,
                  double *b) {
    edges_for(context, u, ((const bjk *)context->state)->r, begin, end, b);
}

/* `nodes` for the solver. The extrema in (27) leave out u_i, so Q changes its sign at one. */
AFC_VECTORISED static void quotients(const afc_context *context, const double *u, double rounding,
                                     int32_t begin, int32_t end, afc_quotient *pairs) {
    (void)rounding;
    const bjk *state = context->state;
    const afc_graph *graph = context->graph;
    const double none = -1e300;
    for (int32_t first = begin; first < end; first += AFC_LANES) {
        afc_sums sums;
        afc_sums_clear(&sums);
        double up[AFC_LANES], down[AFC_LANES];
        AFC_FOR_LANES (lane) {
            up[lane] = down[lane] = none;
        }
        AFC_FOR_ROWS (graph, first, row) {
            double difference[AFC_LANES];
            afc_differences(graph, u, first, row, difference);
            AFC_FOR_LANES (lane) {
                const bool padding = graph->neighbour[row + lane] == first + lane;
                const double q = state->q[first + lane] * difference[lane];
                afc_sums_add(&sums, lane, state->weight[row + lane], 0, difference[lane]);
                up[lane] = afc_max(up[lane], padding ? none : q);
                down[lane] = afc_max(down[lane], padding ? none : -q);
            }
        }
        AFC_FOR_LANES (lane) {
            const double mu = state->mu[first + lane];
            afc_quotient *pair = pairs + 2 * (first + lane);
            pair[0] = (afc_quotient){sums.p_plus[lane], up[lane] / mu, mu};
            pair[1] = (afc_quotient){-sums.p_minus[lane], down[lane] / mu, mu};
        }
    }
}

static const afc_edge_diffusion_ops ops = {
    .size = sizeof ops,
    .lifecycle = {.setup = setup, .update = update},
    .nodes = nodes,
    .edges = edges,
    .quotients = quotients,
    .edges_for = edges_for,
};

static const afc_option options[] = {
    [OPTION_MU] = {"mu", AFC_OPTION_REAL, "0",
                   "the factor of Q in (27); 0 takes it from each patch by (30)", .minimum = 0,
                   .maximum = 1e12},
    {0},
};

static const afc_claim claims[] = {
    {AFC_PROPERTY_LINEARITY, AFC_IF_NO_NEUMANN},
    {AFC_PROPERTY_LINEARITY, AFC_IF_SYMMETRIC_PATCHES | AFC_IF_NO_NEUMANN},
    {AFC_PROPERTY_DMP, AFC_ALWAYS},
    {AFC_PROPERTY_CONTINUITY, AFC_ALWAYS},
    {AFC_PROPERTY_INVARIANCE, AFC_ALWAYS},
    {AFC_PROPERTY_NONE, AFC_ALWAYS},
};

static const afc_claim claims_of_fixed_mu[] = {
    {AFC_PROPERTY_LINEARITY, AFC_IF_SYMMETRIC_PATCHES | AFC_IF_NO_NEUMANN},
    {AFC_PROPERTY_DMP, AFC_ALWAYS},
    {AFC_PROPERTY_CONTINUITY, AFC_ALWAYS},
    {AFC_PROPERTY_INVARIANCE, AFC_ALWAYS},
    {AFC_PROPERTY_NONE, AFC_ALWAYS},
};

static const afc_claim claims_of_mu_below_one[] = {
    {AFC_PROPERTY_DMP, AFC_ALWAYS},
    {AFC_PROPERTY_CONTINUITY, AFC_ALWAYS},
    {AFC_PROPERTY_INVARIANCE, AFC_ALWAYS},
    {AFC_PROPERTY_NONE, AFC_ALWAYS},
};

static const afc_claim *claims_for(const afc_option_value *values) {
    const double mu = values[OPTION_MU].real;
    return mu == 0 ? claims : mu >= 1 ? claims_of_fixed_mu : claims_of_mu_below_one;
}

const afc_plugin afcbench_plugin = {
    AFC_PLUGIN_HEAD,
    .name = "bjk",
    .summary = "algebraic flux correction with the limiter of Barrenechea, John and Knobloch",
    .reference = "Knobloch, Numer. Algorithms (2023), (25)-(30)",
    .options = options,
    .claims = claims,
    .cells = AFC_ALL_CELLS | AFC_LINE,
    .supports = AFC_SUPPORTS_PERIODIC,
    .edge_diffusion = &ops,
    .claims_for = claims_for,
};
