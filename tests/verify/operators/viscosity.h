/* Discrete upwinding cell by cell, which keeps the DMP on any mesh. Each faulty operator defines
 * `viscosity`, the diffusion that it adds between two nodes of a cell. */
#ifndef AFC_TESTS_VERIFY_OPERATORS_VISCOSITY_H
#define AFC_TESTS_VERIFY_OPERATORS_VISCOSITY_H

#include <afcbench/plugin.h>

static double viscosity(const afc_cell *cell, int k, int l);

/* The cell's part of a(phi_l, phi_k). */
static inline double entry(const afc_cell *cell, int k, int l) {
    double sum = 0;
    for (const afc_cell_point *p = cell->points; p < cell->points + cell->n_points; p++) {
        const afc_vector g = p->gradient[l];
        const afc_vector flux = {afc_dot(p->diffusion[0], g), afc_dot(p->diffusion[1], g),
                                 afc_dot(p->diffusion[2], g)};
        sum += p->weight * (afc_dot(flux, p->gradient[k]) +
                            (afc_dot(p->convection, g) + p->reaction * p->value[l]) * p->value[k]);
    }
    return sum;
}

static inline double sound_viscosity(const afc_cell *cell, int k, int l) {
    return afc_max(0, afc_max(entry(cell, k, l), entry(cell, l, k)));
}

static inline void add_viscosity(const afc_context *context, const afc_cell *cell,
                                 afc_operator_terms *terms) {
    (void)context;
    for (int k = 0; k < cell->n_nodes; k++) {
        for (int l = 0; l < k; l++) {
            const double nu = viscosity(cell, k, l);
            terms->matrix[k][k] += nu;
            terms->matrix[l][l] += nu;
            terms->matrix[k][l] -= nu;
            terms->matrix[l][k] -= nu;
        }
    }
}

#define OPERATOR(plugin_name, cells_pass)                                                          \
    static const afc_claim claims[] = {{AFC_PROPERTY_DMP, AFC_IF_SIMPLICES},                       \
                                       {AFC_PROPERTY_CONTINUITY, AFC_ALWAYS},                      \
                                       {AFC_PROPERTY_INVARIANCE, AFC_ALWAYS},                      \
                                       {AFC_PROPERTY_NONE, AFC_ALWAYS}};                           \
    static const afc_operator_ops ops = {sizeof ops, .assemble = add_viscosity,                    \
                                         .cells = (cells_pass)};                                   \
    const afc_plugin afcbench_plugin = {AFC_PLUGIN_HEAD, .name = (plugin_name), .claims = claims,  \
                                        .cell_operator = &ops}

#endif
