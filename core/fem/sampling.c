#include "fem/sampling.h"

#include "base/memory.h"
#include "fem/element.h"
#include "fem/norms.h"
#include "fem/rough_data.h"

/* More rough cells than this line an edge, which the nodes see, unless they see nothing at all. */
enum { MAX_CELLS_OF_PEAKS = 100 };

/* The share of an integral that sampling may miss or add without a warning. */
static const double MISSED = 0.3;

void afc_compare_load(const afc_system *system, const double *load, const char *scheme) {
    double sampled = 0;
    double integrated = 0;
    double size = 0;
    for (int32_t i = 0; i < system->graph.n_nodes; i++) {
        if (!system->is_dirichlet[i]) {
            sampled += load[i];
            integrated += system->load[i];
            size += fabs(system->load[i]);
        }
    }
    if (fabs(sampled - integrated) <= MISSED * size) {
        return;
    }
    const afc_datum source = afc_field_datum(system->problem, AFC_FIELD_SOURCE);
    afc_rough_cells *rough = afc_rough_cells_find(system->mesh, source, system->time);
    if (rough) {
        afc_datum_warn(&source,
                       "is thinner than the cells, and %s takes only samples of it, which "
                       "misjudge its integral; refine the mesh, or use a section [point]",
                       scheme);
    }
    afc_rough_cells_free(rough);
}

/* The integral over a rough cell of the datum less the finite element function. */
static double missed_in(const afc_system *system, const afc_rough_cells *rough, afc_datum datum,
                        int32_t cell, const double *u) {
    const afc_mesh *mesh = system->mesh;
    afc_quadrature rule = afc_rough_cell_rule(rough, cell);
    double missed = 0;
    for (int32_t q = 0; q < rule.count; q++) {
        afc_basis basis;
        afc_basis_at(mesh, cell, rule.points[q], &basis);
        double value = 0;
        afc_datum_probe(&datum, &(afc_points){mesh->dim, 1, &basis.x, system->time, NULL}, &value);
        for (int32_t k = 0; k < afc_cell_size(mesh, cell); k++) {
            value -= basis.value[k] * u[afc_cell_nodes(mesh, cell)[k]];
        }
        missed += rule.weights[q] * basis.jacobian * value;
    }
    afc_quadrature_free(&rule);
    return missed;
}

/* The integral of u above its minimum, so that a constant background does not count. */
static double mass_of(const afc_mesh *mesh, const double *u) {
    double *masses = afc_lumped_masses(mesh);
    double least = u[0];
    double mass = 0;
    for (int32_t i = 0; i < mesh->n_nodes; i++) {
        least = fmin(least, u[i]);
    }
    for (int32_t i = 0; i < mesh->n_nodes; i++) {
        mass += masses[i] * (u[i] - least);
    }
    afc_free(masses);
    return mass;
}

static bool is_constant(const afc_mesh *mesh, const double *u) {
    for (int32_t i = 1; i < mesh->n_nodes; i++) {
        if (u[i] != u[0]) {
            return false;
        }
    }
    return true;
}

void afc_compare_initial_values(const afc_system *system, const double *u) {
    const afc_mesh *mesh = system->mesh;
    const afc_datum initial = afc_field_datum(system->problem, AFC_FIELD_INITIAL);
    afc_rough_cells *rough = afc_rough_cells_find(mesh, initial, system->time);
    int32_t count = 0;
    for (int32_t cell = 0; rough && cell < mesh->n_cells; cell++) {
        count += afc_cell_is_rough(rough, cell);
    }
    if (count > 0 && (count <= MAX_CELLS_OF_PEAKS || is_constant(mesh, u))) {
        double missed = 0;
        for (int32_t cell = 0, seen = 0; cell < mesh->n_cells && seen < MAX_CELLS_OF_PEAKS;
             cell++) {
            if (afc_cell_is_rough(rough, cell)) {
                missed += missed_in(system, rough, initial, cell, u);
                seen++;
            }
        }
        const double round_off = 1e-12 * fabs(u[0]) * afc_domain_measure(mesh);
        if (fabs(missed) > MISSED * mass_of(mesh, u) + round_off) {
            afc_datum_warn(&initial,
                           "has a feature thinner than the cells, so its values at the nodes "
                           "misjudge its integral by %.3g; refine the mesh, or start later",
                           fabs(missed));
        }
    }
    afc_rough_cells_free(rough);
}
