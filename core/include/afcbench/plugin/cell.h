/* Conveniences for an operator's `assemble`. None of this is part of the ABI. */
#ifndef AFCBENCH_PLUGIN_CELL_H
#define AFCBENCH_PLUGIN_CELL_H

#include "operator.h"
#include "patch.h"

/* (grad phi_l, grad phi_k) on the cell. */
static inline double afc_cell_laplacian(const afc_cell *cell, int32_t k, int32_t l) {
    double entry = 0;
    for (int32_t q = 0; q < cell->n_points; q++) {
        const afc_cell_point *point = &cell->points[q];
        entry += point->weight * afc_dot(point->gradient[k], point->gradient[l]);
    }
    return entry;
}

/* Adds `diffusion` times the cell's Laplacian to one of the matrices of afc_operator_terms. */
static inline void afc_add_laplacian(const afc_cell *cell, double diffusion,
                                     double matrix[AFC_MAX_CELL_NODES][AFC_MAX_CELL_NODES]) {
    for (int32_t k = 0; k < cell->n_nodes; k++) {
        for (int32_t l = 0; l < k; l++) {
            const double entry = diffusion * afc_cell_laplacian(cell, k, l);
            matrix[k][l] += entry;
            matrix[l][k] += entry;
            matrix[k][k] -= entry;
            matrix[l][l] -= entry;
        }
    }
}

/* Room for `host->interpolate` to store the convection. */
static inline afc_vector *afc_vector_per_node(afc_context *context) {
    return (afc_vector *)context->host->allocate(context, (size_t)context->graph->n_padded,
                                                 sizeof(afc_vector));
}

/* The length of the cell along the mean convection, 2 |b| / sum_k |b . grad phi_k|, or its diameter
 * where that has no direction. */
static inline double afc_streamline_length(const afc_cell *cell) {
    const double speed = afc_length(cell->convection);
    if (speed <= AFC_GEOMETRY_TOLERANCE * cell->speed) {
        return cell->diameter;
    }
    double sum = 0;
    for (int32_t k = 0; k < cell->n_nodes; k++) {
        double slope = 0;
        for (int32_t q = 0; q < cell->n_points; q++) {
            slope +=
                cell->points[q].weight * afc_dot(cell->convection, cell->points[q].gradient[k]);
        }
        sum += fabs(slope);
    }
    return 2 * speed * cell->measure / sum;
}

/* h / (2 |b|) (coth Pe - 1 / Pe) with Pe = |b| h / (2 eps), which is nodally exact in one
 * dimension. */
static inline double afc_supg_parameter(const afc_cell *cell) {
    if (cell->speed == 0) {
        return 0;
    }
    const double h = afc_streamline_length(cell);
    const double inverse_pe = 2 * cell->diffusion / (cell->speed * h);
    const double pe = 1 / afc_max(inverse_pe, 0.01); /* coth(100) is 1 */
    const double series = pe * (1.0 / 3 - pe * pe * (1.0 / 45 - pe * pe * 2 / 945));
    return h / (2 * cell->speed) * (pe < 0.03 ? series : 1 / tanh(pe) - inverse_pe);
}

/* Adds delta (du/dt + b . grad u + c u - g, b . grad v) on the cell. */
static inline void afc_add_supg(const afc_cell *cell, double delta, afc_operator_terms *terms) {
    for (int32_t q = 0; q < cell->n_points; q++) {
        const afc_cell_point *point = &cell->points[q];
        for (int32_t k = 0; k < cell->n_nodes; k++) {
            const double test =
                delta * point->weight * afc_dot(point->convection, point->gradient[k]);
            for (int32_t l = 0; l < cell->n_nodes; l++) {
                const double transport = afc_dot(point->convection, point->gradient[l]) +
                                         point->reaction * point->value[l];
                terms->matrix[k][l] += test * transport;
                terms->mass[k][l] += test * point->value[l];
            }
            terms->load[k] += test * point->source;
        }
    }
}

#endif
