/* The linearity-preserving slope limiter. The equations are Kuzmin's (2012). */
#include "../lp-common/splitting.h"

/* The pairs are v_i^max - v_i and v_i^min - v_i, and unbounded at a Dirichlet node. */
AFC_VECTORISED static void nodal_room(const afc_context *context, double *pairs, const double *v,
                                      int32_t begin, int32_t end) {
    const afc_graph *graph = context->graph;
    for (int32_t first = begin; first < end; first += AFC_LANES) {
        double above[AFC_LANES] = {0}, below[AFC_LANES] = {0};
        AFC_FOR_ROWS (graph, first, row) {
            const int32_t *neighbour = graph->neighbour + row;
            AFC_FOR_LANES (lane) {
                const double rise = v[neighbour[lane]] - v[first + lane];
                above[lane] = afc_max(above[lane], rise);
                below[lane] = afc_min(below[lane], rise);
            }
        }
        for (int lane = 0; lane < AFC_LANES; lane++) {
            const bool is_dirichlet = context->is_dirichlet[first + lane];
            pairs[2 * (first + lane)] = is_dirichlet ? HUGE_VAL : above[lane];
            pairs[2 * (first + lane) + 1] = is_dirichlet ? -HUGE_VAL : below[lane];
        }
    }
}

/* (102) and (103), with the bounds (94) and (95) and alpha_ij of (91). */
AFC_VECTORISED static void edge_slopes(afc_graph graph, lp_part part, const double *v,
                                       int32_t begin, int32_t end, double *out) {
    for (int32_t first = begin; first < end; first += AFC_RUN_LENGTH) {
        afc_ends room;
        afc_read_ends(&graph, v, part.pairs, first, end, &room);
#pragma omp simd
        for (int32_t k = 0; k < room.count; k++) {
            const int32_t e = first + k;
            const double alpha_i = afc_limited_ratio(part.gamma.ij[e] * room.at_i[k], room.drop[k]);
            const double alpha_j = afc_limited_ratio(part.gamma.ji[e] * room.at_j[k], room.drop[k]);
            out[e] -= part.weight[e] * lp_rejected(part.upwind[e], alpha_i, alpha_j);
        }
    }
}

void lp_nodes(const afc_context *context, const lp_part *part, const double *v, int32_t begin,
              int32_t end) {
    nodal_room(context, part->pairs, v, begin, end);
}

void lp_edges(const afc_context *context, const lp_part *part, const double *v, int32_t begin,
              int32_t end, double *out) {
    edge_slopes(*context->graph, *part, v, begin, end, out);
}

const afc_plugin afcbench_plugin = {
    AFC_PLUGIN_HEAD,
    .name = "lpsl",
    .summary = "Kuzmin's linearity-preserving slope limiter",
    .reference = "Kuzmin, Algebraic Flux Correction I (2012), section 7.2",
    .options = lp_options,
    .cells = AFC_ALL_CELLS | AFC_LINE,
    .supports = AFC_SUPPORTS_PERIODIC,
    .edge_diffusion = &lp_edge_diffusion,
    .flux_limiter = &lp_mass_limiter,
    .claims_for = lp_claims_for,
};
