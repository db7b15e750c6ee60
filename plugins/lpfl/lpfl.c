/* The linearity-preserving flux limiter. The equations are Kuzmin's (2012). */
#include "../lp-common/splitting.h"

/* (105) to (107), and (112) to (114). The pairs are R^+ and R^-. */
AFC_VECTORISED static void nodal_factors(const afc_graph *graph, const lp_part *part,
                                         const double *v, int32_t begin, int32_t end) {
    for (int32_t first = begin; first < end; first += AFC_LANES) {
        afc_sums sums;
        afc_sums_clear(&sums);
        AFC_FOR_ROWS (graph, first, row) {
            const int32_t *neighbour = graph->neighbour + row;
            const double *w = part->counted + row;
            AFC_FOR_LANES (lane) {
                const double rise = v[neighbour[lane]] - v[first + lane];
                sums.p_plus[lane] -= w[lane] * afc_min(rise, 0);
                sums.p_minus[lane] -= w[lane] * afc_max(rise, 0);
                sums.q_plus[lane] = afc_max(sums.q_plus[lane], rise);
                sums.q_minus[lane] = afc_min(sums.q_minus[lane], rise);
            }
        }
        AFC_FOR_LANES (lane) {
            sums.q_plus[lane] *= part->q[first + lane];
            sums.q_minus[lane] *= part->q[first + lane];
        }
        afc_sums_to_ratios(&sums, 1, first, part->pairs);
    }
}

/* (108) and (115) */
AFC_VECTORISED static void edge_factors(afc_graph graph, lp_part part, const double *v,
                                        int32_t begin, int32_t end, double *out) {
    for (int32_t first = begin; first < end; first += AFC_RUN_LENGTH) {
        afc_ends ends;
        afc_read_ends(&graph, v, part.pairs, first, end, &ends);
#pragma omp simd
        for (int32_t k = 0; k < ends.count; k++) {
            const int32_t e = first + k;
            const double rejected = lp_rejected(part.upwind[e], ends.at_i[k], ends.at_j[k]);
            out[e] -= (ends.drop[k] != 0 ? 1.0 : 0.0) * rejected * part.weight[e];
        }
    }
}

void lp_nodes(const afc_context *context, const lp_part *part, const double *v, int32_t begin,
              int32_t end) {
    nodal_factors(context->graph, part, v, begin, end);
}

void lp_edges(const afc_context *context, const lp_part *part, const double *v, int32_t begin,
              int32_t end, double *out) {
    edge_factors(*context->graph, *part, v, begin, end, out);
}

const afc_plugin afcbench_plugin = {
    AFC_PLUGIN_HEAD,
    .name = "lpfl",
    .summary = "Kuzmin's linearity-preserving flux limiter",
    .reference = "Kuzmin, Algebraic Flux Correction I (2012), sections 7.3 and 7.4",
    .options = lp_options,
    .cells = AFC_ALL_CELLS | AFC_LINE,
    .supports = AFC_SUPPORTS_PERIODIC,
    .edge_diffusion = &lp_edge_diffusion,
    .flux_limiter = &lp_mass_limiter,
    .claims_for = lp_claims_for,
};
