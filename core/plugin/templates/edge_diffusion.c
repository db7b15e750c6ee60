/* A steady limiter to start from: MUAS, (31) to (36) of Knobloch (2023). It gives each edge a
 * diffusion b_ij <= 0 for the scheme  sum_j a_ij u_j + sum_j b_ij(u) (u_j - u_i) = g_i. */
#include <afcbench/plugin.h>

/* Once per mesh. afcbench frees what it allocates. */
static afc_failure setup(afc_context *context) {
    context->state = afc_per_node(context, 2); /* R_i^+ at 2 i, R_i^- at 2 i + 1 */
    return NULL;
}

/* The first pass. Other threads have other ranges, so it writes for its own nodes only. */
static void nodes(const afc_context *context, const double *u, int32_t begin, int32_t end) {
    const afc_graph *graph = context->graph;
    double *r = (double *)context->state;
    for (int32_t i = begin; i < end; i++) {
        double p_plus = 0, p_minus = 0, q_plus = 0, q_minus = 0;
        AFC_FOR_NEIGHBOURS (graph, i, slot) {
            const int32_t j = graph->neighbour[slot];
            const double a_ij = afc_entry_ij(graph, context->a, i, slot);
            const double s_ij = afc_max(fabs(a_ij), afc_entry_ji(graph, context->a, i, slot));
            p_plus += afc_max(a_ij, 0) * afc_max(u[i] - u[j], 0);
            p_minus += afc_max(a_ij, 0) * afc_min(u[i] - u[j], 0);
            q_plus += s_ij * afc_max(u[j] - u[i], 0);
            q_minus += s_ij * afc_min(u[j] - u[i], 0);
        }
        r[2 * i] = context->is_dirichlet[i] ? 1 : afc_limited_ratio(q_plus, p_plus);
        r[2 * i + 1] = context->is_dirichlet[i] ? 1 : afc_limited_ratio(q_minus, p_minus);
    }
}

static double beta(const double *r, const double *u, int32_t i, int32_t j) {
    return u[i] > u[j] ? 1 - r[2 * i] : u[i] < u[j] ? 1 - r[2 * i + 1] : 0;
}

/* The second pass. */
static void edges(const afc_context *context, const double *u, int32_t begin, int32_t end,
                  double *b) {
    const double *r = (const double *)context->state;
    for (int32_t e = begin; e < end; e++) {
        const int32_t i = context->graph->edge_i[e], j = context->graph->edge_j[e];
        const double from_i = beta(r, u, i, j) * context->a->ij[e];
        const double from_j = beta(r, u, j, i) * context->a->ji[e];
        b[e] = -afc_max(afc_max(from_i, from_j), 0);
    }
}

static const afc_edge_diffusion_ops ops = {
    .size = sizeof ops, .lifecycle = {.setup = setup}, .nodes = nodes, .edges = edges};

/* `afcbench --check` fails if one of these is broken. */
static const afc_claim claims[] = {
    {AFC_PROPERTY_DMP, AFC_ALWAYS},
    {AFC_PROPERTY_CONTINUITY, AFC_ALWAYS},
    {AFC_PROPERTY_INVARIANCE, AFC_ALWAYS},
    {AFC_PROPERTY_NONE, AFC_ALWAYS},
};

/* Lines and periodic meshes are opt-in; there, take x_j - x_i from afc_edge_vector. */
const afc_plugin afcbench_plugin = {
    AFC_PLUGIN_HEAD,
    .name = "@NAME@",
    .summary = "a new limiter",
    .claims = claims,
    .cells = AFC_ALL_CELLS | AFC_LINE,
    .supports = AFC_SUPPORTS_PERIODIC,
    .edge_diffusion = &ops,
};
