/* One call of a flux limiter: 0 <= alpha_ij <= 1, and the local bounds of the corrected predictor,
 * which are (78) of Kuzmin (2012) and give the bounds of every iterate. */
#include "verify/transient/tests.h"

#include "verify/rows.h"
#include "verify/transient/rig.h"
#include "verify/transient/verdicts.h"

static afc_finding judge_factors(afc_rig *rig, const char *when) {
    afc_rig_run(rig);
    for (int32_t e = 0; e < rig->graph->n_edges; e++) {
        const double alpha = rig->limiter->alpha[e];
        if (!afc_is_valid_factor(alpha)) {
            afc_trial_violated(
                rig->trial, afc_rig_place(rig, e), "alpha_ij = %.15g %s%s", alpha,
                isfinite(alpha) ? "is not in [0, 1]" : "is not finite, or was not set", when);
            afc_witness_add(&rig->trial->witness, "alpha_ij", alpha);
            return AFC_FINDING_VIOLATED;
        }
    }
    return AFC_FINDING_HOLDS;
}

static afc_finding judge_alpha_on(afc_rig *rig) {
    if (judge_factors(rig, "") != AFC_FINDING_HOLDS) {
        return AFC_FINDING_VIOLATED;
    }
    for (int32_t i = 0; i < rig->graph->n_nodes; i++) {
        rig->previous[i] = rig->predictor[i] = 1;
    }
    for (int32_t e = 0; e < rig->graph->n_edges; e++) {
        rig->f[e] = 0;
    }
    return judge_factors(rig, ", for a constant predictor and no fluxes");
}

static afc_finding judge_alpha(afc_trial *trial) { return afc_judge_on_rig(trial, judge_alpha_on); }

const afc_test afc_test_alpha = {
    .id = "alpha",
    .check = "alpha",
    .statement = "0 <= alpha_ij <= 1",
    .applies = afc_limits_fluxes,
    .n_specimens = 100,
    .n_states = 8,
    .judge = judge_alpha,
};

static afc_finding judge_node(const afc_rig *rig, int32_t i) {
    const afc_graph *graph = rig->graph;
    const double *u = rig->trial->specimen->u;
    const double weight = rig->fluxes.dt / rig->mass_matrix->row_sum[i];
    afc_range range = {u[i], u[i]};
    double moved = 0;
    AFC_FOR_NEIGHBOURS (graph, i, slot) {
        const double u_j = u[graph->neighbour[slot]];
        range = afc_range_join(range, (afc_range){u_j, u_j});
        moved += weight * fabs(rig->f[graph->edge[slot]]);
    }
    const double corrected = u[i] + weight * rig->limiter->net[i];
    const double excess = afc_max(corrected - range.high, range.low - corrected);
    if (excess <= AFC_ROUND_OFF * (afc_range_magnitude(range) + moved) + DBL_MIN) {
        return AFC_FINDING_HOLDS;
    }
    afc_trial_violated(rig->trial, (afc_place){i, -1},
                       "the limited fluxes move u_i from %.6g to %.6g, which is %.3g outside the "
                       "predictor's local range [%.6g, %.6g], with dt = %.3g",
                       u[i], corrected, excess, range.low, range.high, rig->fluxes.dt);
    rig->trial->witness.size = excess;
    afc_witness_add(&rig->trial->witness, "corrected", corrected);
    afc_witness_add(&rig->trial->witness, "dt", rig->fluxes.dt);
    return AFC_FINDING_VIOLATED;
}

static afc_finding judge_bounds_on(afc_rig *rig) {
    if (!afc_rig_run(rig)) {
        return afc_rig_not_finite(rig);
    }
    afc_finding finding = afc_trial_undecided(rig->trial, "no node is free");
    for (int32_t i = 0; i < rig->graph->n_nodes && finding != AFC_FINDING_VIOLATED; i++) {
        finding = rig->limiter->system->is_dirichlet[i] ? finding : judge_node(rig, i);
    }
    return finding;
}

static afc_finding judge_bounds(afc_trial *trial) {
    return afc_judge_on_rig(trial, judge_bounds_on);
}

static bool is_fct(const afc_method *method) { return afc_is_fct(afc_flux_scheme_of(method)); }

const afc_test afc_test_flux_bounds = {
    .id = "flux-bounds",
    .check = "bounds",
    .scope = "every iterate",
    .statement = "whatever the fluxes, the corrected predictor keeps its local bounds",
    .property = AFC_PROPERTY_BOUNDS,
    .applies = is_fct,
    .n_specimens = 300,
    .n_states = 20,
    .judge = judge_bounds,
};
