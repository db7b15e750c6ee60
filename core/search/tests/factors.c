/* One call of a flux limiter: the bounds of the corrected predictor. The local ones are (78) of
 * Kuzmin (2012), and give the bounds of every iterate. */
#include "search/tests/tests.h"

#include "base/memory.h"
#include "fem/rows.h"

/* Zalesak's own limiter takes its bounds from the previous solution too, which keeps them. */
static afc_range range_at(const afc_specimen *specimen, int32_t i) {
    return (afc_range){afc_min(specimen->u[i], specimen->previous[i]),
                       afc_max(specimen->u[i], specimen->previous[i])};
}

/* `global` is NULL for the range of the patch. */
static afc_outcome judge_node(afc_trial *trial, int32_t i, const afc_range *global) {
    const afc_flux_map *map = trial->map;
    const afc_graph *graph = &map->system->graph;
    const double u_i = trial->specimen->u[i], dt = map->input.dt;
    const double weight = dt / map->system->parts[AFC_MATRIX_MASS].row_sum[i];
    afc_range range = global ? *global : range_at(trial->specimen, i);
    double moved = 0;
    AFC_FOR_NEIGHBOURS (graph, i, slot) {
        range = afc_range_join(range, range_at(trial->specimen, graph->neighbour[slot]));
        moved += weight * fabs(map->flux[graph->edge[slot]]);
    }
    const double corrected = u_i + weight * map->limiter->net[i];
    const double excess = afc_max(corrected - range.high, range.low - corrected);
    const double size = afc_range_magnitude(range) + moved + DBL_MIN / AFC_ROUND_OFF;
    afc_trial_margin(trial, AFC_ROUND_OFF - excess / size);
    if (excess <= AFC_ROUND_OFF * size) {
        return AFC_HOLDS;
    }
    afc_trial_violated(trial, (afc_place){i, -1},
                       "the limited fluxes move u_i from %.6g to %.6g, which is %.3g outside the "
                       "%s range [%.6g, %.6g], with dt = %.3g",
                       u_i, corrected, excess, global ? "global" : "local", range.low, range.high,
                       dt);
    trial->witness.size = excess;
    afc_witness_add(&trial->witness, "corrected", corrected);
    afc_witness_add(&trial->witness, "dt", dt);
    return AFC_VIOLATED;
}

static afc_outcome judge(afc_trial *trial, const afc_range *global) {
    const afc_system *system = trial->map->system;
    const double *fluxes = afc_flux_map_run(trial->map);
    for (int32_t e = 0; e < system->graph.n_edges; e++) {
        if (!isfinite(fluxes[e])) {
            return afc_trial_undecided(trial, "some alpha_ij is not finite");
        }
    }
    afc_outcome outcome = afc_trial_undecided(trial, "no node is free");
    for (int32_t i = 0; i < system->graph.n_nodes && outcome != AFC_VIOLATED; i++) {
        outcome = system->is_dirichlet[i] ? outcome : judge_node(trial, i, global);
    }
    return outcome;
}

static afc_outcome judge_local(afc_trial *trial) { return judge(trial, NULL); }

/* A limiter may take the Dirichlet data into its range. */
static afc_outcome judge_global(afc_trial *trial) {
    const afc_system *system = trial->map->system;
    const int32_t n = system->graph.n_nodes;
    double *data = AFC_COPY(double, trial->specimen->u, system->graph.n_padded);
    afc_error ignored;
    afc_system_impose_dirichlet(system, system->time, data, &ignored);
    afc_range range = afc_range_of(n, data);
    for (int32_t i = 0; i < n; i++) {
        range = afc_range_join(range, range_at(trial->specimen, i));
    }
    afc_free(data);
    return judge(trial, &range);
}

#define CORRECTION_TEST                                                                            \
    .scope = "every iterate", .needs = AFC_GIVES_CORRECTION, .map = &afc_limiter_map,              \
    .leaves_out = AFC_IN_STEADY, .n_specimens = 300, .n_states = 20, .most_nodes = 140000

const afc_test afc_test_flux_bounds = {
    .id = "flux-bounds",
    .check = "bounds",
    .statement = "whatever the fluxes, the corrected predictor keeps its local bounds",
    .property = AFC_PROPERTY_BOUNDS,
    CORRECTION_TEST,
    .judge = judge_local,
};

const afc_test afc_test_flux_global_bounds = {
    .id = "flux-global-bounds",
    .check = "global-bounds",
    .statement = "whatever the fluxes, the corrected predictor keeps its global range",
    .property = AFC_PROPERTY_GLOBAL_BOUNDS,
    .concerns = afc_concerns_nobody,
    CORRECTION_TEST,
    .judge = judge_global,
};
