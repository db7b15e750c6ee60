/* Algebraic flux correction with the Kuzmin limiter. The equations are Knobloch's (2023). */
#include <afcbench/plugin.h>

enum { OPTION_P, OPTION_MU };
enum { P_UPWIND, P_ALL };

typedef struct kuzmin {
    double *weight;  /* per slot: |d_ij|, negated if the edge does not count in P_i */
    int32_t *upwind; /* per edge: +1 if edge_i is upwind, -1 if edge_j is, and 0 for a tie */
    double *r;       /* per node: R^+ and R^- */
} kuzmin;

static afc_failure setup(afc_context *context) {
    kuzmin *state = context->state = context->host->allocate(context, 1, sizeof *state);
    state->weight = afc_per_slot(context);
    state->upwind =
        context->host->allocate(context, (size_t)context->graph->n_edges, sizeof(int32_t));
    state->r = afc_per_node(context, 2);
    return NULL;
}

/* Node i is upwind if a_ji <= a_ij. Where the two agree up to round-off, both ends are. */
static void find_upwind_ends(const afc_context *context, const kuzmin *state) {
    const afc_graph *graph = context->graph;
    double *scale = state->r; /* free until the next pass */
    for (int32_t i = 0; i < graph->n_nodes; i++) {
        scale[i] = afc_entry_scale(graph, context->a, i);
    }
    for (int32_t e = 0; e < graph->n_edges; e++) {
        const double round_off =
            AFC_ENTRY_TOLERANCE * afc_min(scale[graph->edge_i[e]], scale[graph->edge_j[e]]);
        const double excess = context->a->ij[e] - context->a->ji[e];
        state->upwind[e] = (excess > round_off) - (excess < -round_off);
    }
}

static afc_failure update(afc_context *context) {
    const kuzmin *state = context->state;
    const afc_graph *graph = context->graph;
    const bool all = context->options[OPTION_P].choice == P_ALL; /* (25) in place of (19) */
    find_upwind_ends(context, state);
    for (int32_t i = 0; i < graph->n_nodes; i++) {
        if (context->is_dirichlet[i]) {
            continue; /* P = 0 gives R = 1, (21) */
        }
        AFC_FOR_NEIGHBOURS (graph, i, slot) {
            const int32_t e = graph->edge[slot];
            const int32_t upwind =
                graph->neighbour[slot] > i ? state->upwind[e] : -state->upwind[e];
            state->weight[slot] = all || upwind >= 0 ? -context->d[e] : context->d[e];
        }
    }
    return NULL;
}

/* (19), with Q over all neighbours, and (20) with the factor mu of (27). */
AFC_VECTORISED static void nodes(const afc_context *context, const double *u, int32_t begin,
                                 int32_t end) {
    const kuzmin *state = context->state;
    const afc_graph *graph = context->graph;
    for (int32_t first = begin; first < end; first += AFC_LANES) {
        afc_sums sums;
        afc_sums_clear(&sums);
        AFC_FOR_ROWS (graph, first, row) {
            double difference[AFC_LANES];
            afc_differences(graph, u, first, row, difference);
            const double *weight = state->weight + row;
            afc_prefetch(weight);
            AFC_FOR_LANES (lane) {
                afc_sums_add(&sums, lane, afc_max(weight[lane], 0), fabs(weight[lane]),
                             difference[lane]);
            }
        }
        afc_sums_to_ratios(&sums, context->options[OPTION_MU].real, first, state->r);
    }
}

/* (22), (23) and (18). The flux f_ij = d_ij (u_j - u_i) has the sign of u_i - u_j. */
AFC_VECTORISED static void edges(const afc_context *context, const double *u, int32_t begin,
                                 int32_t end, double *b) {
    const kuzmin state = *(const kuzmin *)context->state;
    const afc_graph graph = *context->graph;
    const double *d = context->d;
    for (int32_t first = begin; first < end; first += AFC_RUN_LENGTH) {
        afc_ends ends;
        afc_read_ends(&graph, u, state.r, first, end, &ends);
        afc_prefetch_run(state.upwind + first, sizeof *state.upwind);
        afc_prefetch_run(d + first, sizeof *d);
        afc_prefetch_run(b + first, sizeof *b);
#pragma omp simd
        for (int32_t k = 0; k < ends.count; k++) {
            const int32_t e = first + k;
            const double alpha_ij = ends.at_i[k], alpha_ji = ends.at_j[k];
            const double upwind = state.upwind[e];
            const double alpha = afc_min(upwind >= 0 ? alpha_ij : 1, upwind <= 0 ? alpha_ji : 1);
            b[e] = (ends.drop[k] != 0 ? 1 - alpha : 0) * d[e];
        }
    }
}

static const afc_edge_diffusion_ops ops = {
    .size = sizeof ops,
    .lifecycle = {.setup = setup, .update = update},
    .nodes = nodes,
    .edges = edges,
};

static const afc_option options[] = {
    [OPTION_P] = {"p", AFC_OPTION_CHOICE, "upwind",
                  "the edges summed in P: those the node is upwind of (19), or all (25)",
                  .choices = "upwind|all"},
    [OPTION_MU] = {"mu", AFC_OPTION_REAL, "1", "the factor of Q in (27)", .minimum = 0,
                   .maximum = 1e12},
    {0},
};

static const afc_claim claims[] = {
    {AFC_PROPERTY_LINEARITY,
     AFC_IF_SYMMETRIC_PATCHES | AFC_IF_CONSTANT_COEFFICIENTS | AFC_IF_NO_NEUMANN},
    {AFC_PROPERTY_DMP, AFC_IF_ONE_NONPOSITIVE},
    {AFC_PROPERTY_CONTINUITY, AFC_ALWAYS},
    {AFC_PROPERTY_INVARIANCE, AFC_ALWAYS},
    {AFC_PROPERTY_UPWIND, AFC_ALWAYS},
    {AFC_PROPERTY_NONE, AFC_ALWAYS},
};

/* Linearity needs mu >= 1. */
static const afc_claim claims_of_mu_below_one[] = {
    {AFC_PROPERTY_DMP, AFC_IF_ONE_NONPOSITIVE},
    {AFC_PROPERTY_CONTINUITY, AFC_ALWAYS},
    {AFC_PROPERTY_INVARIANCE, AFC_ALWAYS},
    {AFC_PROPERTY_UPWIND, AFC_ALWAYS},
    {AFC_PROPERTY_NONE, AFC_ALWAYS},
};

static const afc_claim *claims_for(const afc_option_value *values) {
    return values[OPTION_MU].real >= 1 ? claims : claims_of_mu_below_one;
}

const afc_plugin afcbench_plugin = {
    AFC_PLUGIN_HEAD,
    .name = "kuzmin",
    .summary = "algebraic flux correction with the Kuzmin limiter",
    .reference = "Knobloch, Numer. Algorithms (2023), (18)-(23)",
    .options = options,
    .claims = claims,
    .cells = AFC_ALL_CELLS | AFC_LINE,
    .supports = AFC_SUPPORTS_PERIODIC,
    .edge_diffusion = &ops,
    .claims_for = claims_for,
};
