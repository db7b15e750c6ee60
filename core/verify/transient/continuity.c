/* The assumption of John and Knobloch (2020), Theorem 2: alpha_ij f_ij is continuous in the new
 * solution. That moves the fluxes and not the predictor, unless they are the mass fluxes. */
#include "verify/transient/tests.h"

#include "base/memory.h"
#include "verify/rows.h"
#include "verify/search/jump.h"
#include "verify/transient/rig.h"

/* Against the edge's flux for differences of size 1, while these change in their last place. */
static const double least_jump = 1e-7;

typedef struct line {
    afc_rig *rig;
    double *from, *to; /* the fluxes at its ends */
} line;

static void evaluate(void *data, double t, double *limited) {
    const line *l = data;
    afc_rig *rig = l->rig;
    const afc_specimen *specimen = rig->trial->specimen;
    for (int32_t e = 0; e < rig->graph->n_edges; e++) {
        rig->f[e] = l->from[e] + t * (l->to[e] - l->from[e]);
    }
    if (rig->limits_mass) {
        afc_nodal_combine(rig->graph, 1 - t, specimen->u, t, specimen->v, rig->predictor);
    }
    afc_rig_run(rig);
    for (int32_t e = 0; e < rig->graph->n_edges; e++) {
        limited[e] = rig->limiter->limited[e];
    }
}

static afc_finding judge_on(afc_rig *rig) {
    const afc_specimen *specimen = rig->trial->specimen;
    const int32_t n = rig->graph->n_edges;
    line l = {rig, AFC_COPY(double, rig->f, n), NULL};
    rig->alignment = 1 - rig->alignment;
    afc_rig_load(rig, specimen->v, specimen->u);
    l.to = AFC_COPY(double, rig->f, n);
    afc_rig_load(rig, specimen->u, specimen->v);
    const double unit = rig->limits_mass ? 1 : rig->strength / rig->fluxes.dt;
    const double size = 1 + afc_magnitude(specimen->u, rig->graph->n_nodes) +
                        afc_magnitude(specimen->v, rig->graph->n_nodes);
    double *least = afc_edge_array(rig->graph);
    for (int32_t e = 0; e < n; e++) {
        least[e] = least_jump * unit * size * rig->mass_matrix->ij[e];
    }
    afc_jump jump;
    afc_finding finding = AFC_FINDING_HOLDS;
    if (afc_find_jump(&(afc_path){evaluate, &l, n, least, 16 * DBL_EPSILON}, &jump)) {
        const double f = l.from[jump.index] + jump.from * (l.to[jump.index] - l.from[jump.index]);
        finding = afc_trial_violated(
            rig->trial, afc_rig_place(rig, jump.index),
            "alpha_ij f_ij jumps from %.6g to %.6g at |f_ij| = %.6g, while the fluxes change by "
            "round-off only",
            jump.before + 0.0, jump.after + 0.0, fabs(f));
        afc_witness_add(&rig->trial->witness, "before", jump.before);
        afc_witness_add(&rig->trial->witness, "after", jump.after);
    }
    afc_free(least);
    afc_free(l.from);
    afc_free(l.to);
    return finding;
}

static afc_finding judge(afc_trial *trial) { return afc_judge_on_rig(trial, judge_on); }

const afc_test afc_test_flux_continuity = {
    .id = "flux-continuity",
    .check = "continuity",
    .scope = "flux limiter",
    .statement = "no limited flux jumps",
    .property = AFC_PROPERTY_CONTINUITY,
    .applies = afc_limits_fluxes,
    .n_specimens = 80,
    .n_states = 3,
    .judge = judge,
};
