/* The DMP node by node: Knobloch's (2023) assumption (A2), and for extrema that are not strict
 * Definition 3.20 of the survey by Barrenechea, John and Knobloch. An operator is held to the
 * survey's weak DMP property, Definitions 3.16 and 3.17. */
#include "verify/properties/properties.h"

#include "base/memory.h"
#include "verify/rows.h"

/* Of the flux, against the row's terms. It leaves room for gradients taken on thin cells. */
static const double tolerance = 1e-11;

typedef struct extremum {
    int32_t node;
    double sign; /* 1 at a maximum, -1 at a minimum, and 0 at neither or on a plateau */
    bool strict;
    double magnitude; /* of u on the patch */
} extremum;

static extremum classify(const afc_graph *graph, const double *u, int32_t i) {
    bool above = false, below = false;
    extremum x = {.node = i, .strict = true, .magnitude = fabs(u[i])};
    AFC_FOR_NEIGHBOURS (graph, i, slot) {
        const double u_j = u[graph->neighbour[slot]];
        above |= u[i] > u_j;
        below |= u[i] < u_j;
        x.strict &= u[i] != u_j;
        x.magnitude = afc_max(x.magnitude, fabs(u_j));
    }
    x.sign = (double)above - (double)below;
    return x;
}

static afc_phrase describe(const extremum *x, const double *u) {
    return afc_phrase_of("u_i = %.6g is a %s local %s", u[x->node],
                         x->strict ? "strict" : "non-strict", x->sign > 0 ? "maximum" : "minimum");
}

static afc_finding judge_edges(afc_trial *trial, const extremum *x) {
    const afc_system *system = trial->bench.system;
    const afc_graph *graph = &system->graph;
    const afc_matrix_view a = afc_matrix_view_of(&system->a);
    const double *u = trial->specimen->u;
    const int32_t i = x->node;
    AFC_FOR_NEIGHBOURS (graph, i, slot) {
        const int32_t j = graph->neighbour[slot], e = graph->edge[slot];
        const double a_ij = afc_entry_ij(graph, &a, i, slot), b_ij = trial->scheme->b[e];
        if ((a_ij + b_ij) * fabs(u[j] - u[i]) <= tolerance * trial->weight[e] * x->magnitude) {
            continue;
        }
        afc_trial_violated(
            trial, (afc_place){i, j},
            "%s, so (A2) needs a_ij + b_ij <= 0, but a_ij + b_ij = %.4g, with a_ij = %.4g, "
            "b_ij = %.4g and u_j = %.6g",
            describe(x, u).text, a_ij + b_ij, a_ij, b_ij + 0.0, u[j]);
        trial->witness.size = (a_ij + b_ij) / trial->weight[e];
        afc_witness_add(&trial->witness, "a_ij", a_ij);
        afc_witness_add(&trial->witness, "a_ji", afc_entry_ji(graph, &a, i, slot));
        afc_witness_add(&trial->witness, "b_ij", b_ij);
        return AFC_FINDING_VIOLATED;
    }
    return AFC_FINDING_HOLDS;
}

/* A reaction may hold up a negative maximum. */
static afc_finding judge_row(afc_trial *trial, const extremum *x, double row) {
    const int32_t i = x->node;
    const double *u = trial->specimen->u;
    if ((trial->bench.system->a.row_sum[i] != 0 && x->sign * u[i] < 0) ||
        -x->sign * row <= tolerance * trial->weight[i] * x->magnitude) {
        return AFC_FINDING_HOLDS;
    }
    afc_trial_violated(trial, (afc_place){i, -1},
                       "%s, but (L u + N(u))_i = %.4g, so a %s would hold it there",
                       describe(x, u).text, row, x->sign > 0 ? "sink" : "source");
    trial->witness.size = fabs(row) / trial->weight[i];
    afc_witness_add(&trial->witness, "row", row);
    return AFC_FINDING_VIOLATED;
}

static afc_finding judge(afc_trial *trial) {
    const afc_system *system = trial->bench.system;
    double *fluxes = afc_flux_array(trial->scheme);
    afc_scheme_fluxes(trial->scheme, trial->specimen->u, fluxes);
    afc_finding finding = afc_trial_undecided(trial, "no free node is an extremum");
    for (int32_t i = 0; i < system->graph.n_nodes && finding != AFC_FINDING_VIOLATED; i++) {
        const extremum x = classify(&system->graph, trial->specimen->u, i);
        if (x.sign != 0 && !system->is_dirichlet[i]) {
            finding = trial->scheme->b ? judge_edges(trial, &x) : judge_row(trial, &x, fluxes[i]);
        }
    }
    afc_free(fluxes);
    return finding;
}

static void draw_states(afc_random *random, afc_trial *trial) {
    afc_draw_state(random, trial->specimen->mesh, trial->specimen->u);
    afc_draw_extrema(random, trial->bench.system, trial->specimen->u);
}

const afc_test afc_test_extrema = {
    .id = "extrema",
    .check = "dmp",
    .scope = "local extrema",
    .statement = "no strict or non-strict extremum can grow",
    .property = AFC_PROPERTY_DMP,
    .applies = afc_has_steady_scheme,
    .uses_scheme = true,
    .n_specimens = 400,
    .n_states = 40,
    .draw_states = draw_states,
    .judge = judge,
};
