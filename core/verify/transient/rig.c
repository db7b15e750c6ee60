#include "verify/transient/rig.h"

#include "base/memory.h"

bool afc_limits_fluxes(const afc_method *method) {
    return afc_flux_scheme_of(method) != AFC_LUMPED_MASS;
}

bool afc_rig_create(afc_trial *trial, afc_system *system, afc_rig *rig) {
    const afc_method *method = trial->options->method;
    const afc_graph *graph = &system->graph;
    afc_error error;
    const afc_matrix *mass = afc_system_part(system, AFC_MATRIX_MASS, &error);
    afc_limiter *limiter = mass ? afc_limiter_create(method, system, &error) : NULL;
    if (!limiter) {
        afc_trial_refused(trial, &error);
        return false;
    }
    *rig = (afc_rig){
        .trial = trial,
        .graph = graph,
        .limiter = limiter,
        .mass_matrix = mass,
        .limits_mass = afc_flux_scheme_of(method) == AFC_LIMITED_MASS,
        .mass = AFC_COPY(double, mass->row_sum, graph->n_padded),
        .previous = afc_node_array(graph),
        .predictor = afc_node_array(graph),
        .f = afc_edge_array(graph),
    };
    afc_random random = {trial->specimen->salt};
    rig->strength = afc_draw_scale(&random, 0.03, 30);
    rig->alignment = afc_random_real(&random, 0, 1);
    const double dt = afc_draw_scale(&random, 1e-5, 100);
    rig->fluxes =
        (afc_fluxes){sizeof(afc_fluxes), dt, rig->mass, rig->previous, rig->predictor, rig->f};
    return true;
}

void afc_rig_free(afc_rig *rig) {
    afc_limiter_free(rig->limiter);
    afc_free(rig->mass);
    afc_free(rig->previous);
    afc_free(rig->predictor);
    afc_free(rig->f);
}

void afc_rig_load(afc_rig *rig, const double *u, const double *v) {
    const afc_graph *graph = rig->graph;
    afc_nodal_copy(graph, u, rig->previous);
    afc_nodal_copy(graph, u, rig->predictor);
    for (int32_t e = 0; e < graph->n_edges; e++) {
        const int32_t i = graph->edge_i[e], j = graph->edge_j[e];
        const double other = (v[i] - v[j]) + (u[i] * v[j] - u[j] * v[i]) / 2;
        const double mixture = rig->alignment * (u[i] - u[j]) + (1 - rig->alignment) * other;
        rig->f[e] = rig->mass_matrix->ij[e] *
                    (rig->limits_mass ? u[i] - u[j] : rig->strength / rig->fluxes.dt * mixture);
    }
}

bool afc_rig_run(afc_rig *rig) {
    for (int32_t e = 0; e < rig->graph->n_edges; e++) {
        rig->limiter->alpha[e] = NAN;
    }
    afc_error error;
    return afc_limiter_apply(rig->limiter, &rig->fluxes, &error);
}

afc_place afc_rig_place(const afc_rig *rig, int32_t edge) {
    const int32_t i = rig->graph->edge_i[edge], j = rig->graph->edge_j[edge];
    return rig->limiter->system->is_dirichlet[i] ? (afc_place){j, i} : (afc_place){i, j};
}

afc_finding afc_judge_on_rig(afc_trial *trial, afc_finding (*judge)(afc_rig *rig)) {
    afc_rig rig;
    if (!afc_rig_create(trial, trial->bench.system, &rig)) {
        return AFC_FINDING_UNDECIDED;
    }
    afc_rig_load(&rig, trial->specimen->u, trial->specimen->v);
    const afc_finding finding = judge(&rig);
    afc_rig_free(&rig);
    return finding;
}

afc_finding afc_rig_not_finite(const afc_rig *rig) {
    return afc_trial_undecided(rig->trial, "some alpha_ij is not finite");
}
