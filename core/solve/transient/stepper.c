#include "solve/transient/stepper.h"

bool afc_stepper_limit(afc_stepper *stepper, const double *predictor, const double *f,
                       afc_error *error) {
    const afc_fluxes fluxes = {
        .size = sizeof fluxes,
        .dt = stepper->dt,
        .mass = stepper->mass,
        .previous = stepper->previous,
        .predictor = predictor,
        .f = f,
    };
    return afc_limiter_apply(stepper->limiter, &fluxes, error);
}

void afc_stepper_set_stiffness(const afc_stepper *stepper, const double *b) {
    const afc_graph *graph = &stepper->system->graph;
    double *stiffness = stepper->coefficients.stiffness;
    afc_matrix_diagonal(graph, stepper->coefficients.matrix, stiffness);
    for (int32_t e = 0; b && e < graph->n_edges; e++) {
        stiffness[graph->edge_i[e]] -= b[e];
        stiffness[graph->edge_j[e]] -= b[e];
    }
}

void afc_stepper_matrix(const afc_stepper *stepper, double mass_factor, double factor,
                        const double *b, afc_matrix *sum) {
    const afc_graph *graph = &stepper->system->graph;
    const afc_matrix *matrix = stepper->coefficients.matrix;
    afc_nodal_combine(graph, mass_factor, stepper->mass, factor, matrix->row_sum, sum->row_sum);
    for (int32_t e = 0; e < graph->n_edges; e++) {
        sum->ij[e] = factor * (matrix->ij[e] + (b ? b[e] : 0));
        sum->ji[e] = factor * (matrix->ji[e] + (b ? b[e] : 0));
    }
}
