/* The Monotone Upwind-type Algebraically Stabilized method. The equations are Knobloch's (2023). */
#include <afcbench/plugin.h>

typedef struct muas {
    double *p; /* per slot: max(a_ij, 0) */
    double *s; /* per slot: max(|a_ij|, a_ji) */
    double *r; /* per node: R^+ and R^- */
} muas;

static afc_failure setup(afc_context *context) {
    muas *state = context->state = context->host->allocate(context, 1, sizeof *state);
    state->p = afc_per_slot(context);
    state->s = afc_per_slot(context);
    state->r = afc_per_node(context, 2);
    return NULL;
}

static afc_failure update(afc_context *context) {
    const muas *state = context->state;
    const afc_graph *graph = context->graph;
    for (int32_t i = 0; i < graph->n_nodes; i++) {
        if (context->is_dirichlet[i]) {
            continue; /* P = 0 gives R = 1, (21) */
        }
        AFC_FOR_NEIGHBOURS (graph, i, slot) {
            const double a_ij = afc_entry_ij(graph, context->a, i, slot);
            state->p[slot] = afc_max(a_ij, 0);
            state->s[slot] = afc_max(fabs(a_ij), afc_entry_ji(graph, context->a, i, slot));
        }
    }
    return NULL;
}

/* (34), (35) and (20). */
AFC_VECTORISED static void nodes(const afc_context *context, const double *u, int32_t begin,
                                 int32_t end) {
    const muas *state = context->state;
    const afc_graph *graph = context->graph;
    for (int32_t first = begin; first < end; first += AFC_LANES) {
        afc_sums sums;
        afc_sums_clear(&sums);
        AFC_FOR_ROWS (graph, first, row) {
            double difference[AFC_LANES];
            afc_differences(graph, u, first, row, difference);
            const double *p = state->p + row, *s = state->s + row;
            afc_prefetch(p);
            afc_prefetch(s);
            AFC_FOR_LANES (lane) {
                afc_sums_add(&sums, lane, p[lane], s[lane], difference[lane]);
            }
        }
        afc_sums_to_ratios(&sums, 1, first, state->r);
    }
}

/* (36) and (31). */
AFC_VECTORISED static void edges(const afc_context *context, const double *u, int32_t begin,
                                 int32_t end, double *b) {
    afc_upwind_edges(context, ((const muas *)context->state)->r, u, begin, end, b);
}

static const afc_edge_diffusion_ops ops = {
    .size = sizeof ops,
    .lifecycle = {.setup = setup, .update = update},
    .nodes = nodes,
    .edges = edges,
};

static const afc_claim claims[] = {
    {AFC_PROPERTY_DMP, AFC_ALWAYS},
    {AFC_PROPERTY_LINEARITY,
     AFC_IF_SYMMETRIC_PATCHES | AFC_IF_CONSTANT_COEFFICIENTS | AFC_IF_NO_NEUMANN},
    {AFC_PROPERTY_CONTINUITY, AFC_ALWAYS},
    {AFC_PROPERTY_INVARIANCE, AFC_ALWAYS},
    {AFC_PROPERTY_UPWIND, AFC_ALWAYS},
    {AFC_PROPERTY_NONE, AFC_ALWAYS},
};

const afc_plugin afcbench_plugin = {
    AFC_PLUGIN_HEAD,
    .name = "muas",
    .summary = "monotone upwind-type algebraically stabilized method",
    .reference = "Knobloch, Numer. Algorithms (2023), (31)-(36)",
    .claims = claims,
    .cells = AFC_ALL_CELLS | AFC_LINE,
    .supports = AFC_SUPPORTS_PERIODIC,
    .edge_diffusion = &ops,
};
