/* What LPSL and LPFL share: the splitting (84) of the antidiffusive flux into a convective, a
 * diffusive and a mass part, each limited on its own. The equations are Kuzmin's (2012). */
#ifndef LP_SPLITTING_H
#define LP_SPLITTING_H

#include <afcbench/plugin.h>

/* The fluxes w_ij (v_i - v_j) of one part. */
typedef struct lp_part {
    bool active;           /* some w_ij is not 0 */
    afc_matrix_view gamma; /* (101) */
    double *weight;        /* per edge: what `lp_edges` multiplies 1 - alpha_ij by */
    double *upwind;        /* per edge: +1 if only edge_i limits it, -1 if only edge_j, else 0 */
    double *counted;       /* per slot: w_ij if node i limits the edge, and else 0 */
    double *q;             /* per node: (110) */
    double *pairs;         /* per node: two numbers of the limiter */
} lp_part;

/* Each plugin defines its limiter by these two passes. The second subtracts
 * weight[e] (1 - alpha_ij) from out[e]. */
void lp_nodes(const afc_context *context, const lp_part *part, const double *v, int32_t begin,
              int32_t end);
void lp_edges(const afc_context *context, const lp_part *part, const double *v, int32_t begin,
              int32_t end, double *out);

/* 1 - alpha_ij from the factors of the edge's ends: (115) if one is upwind, and else (108). */
static inline double lp_rejected(double upwind, double alpha_i, double alpha_j) {
    return 1 - afc_min(upwind >= 0 ? alpha_i : 1, upwind <= 0 ? alpha_j : 1);
}

extern const afc_edge_diffusion_ops lp_edge_diffusion;
extern const afc_flux_limiter_ops lp_mass_limiter;
extern const afc_option lp_options[];
const afc_claim *lp_claims_for(const afc_option_value *options);

#endif
