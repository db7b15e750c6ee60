#include "fem/boundary.h"

#include "fem/element.h"
#include "integral/adaptive.h"

enum { FACET_DEGREE = 9, POINTS_AT_ONCE = 32 };

/* The integrals of a datum over one facet, against its basis functions and their products. */
typedef struct facet_integrals {
    int32_t n_nodes;
    int32_t nodes[AFC_MAX_FACET_NODES];
    double single[AFC_MAX_FACET_NODES];
    double product[AFC_MAX_FACET_NODES][AFC_MAX_FACET_NODES];
} facet_integrals;

typedef struct facet_pass {
    const afc_system *system;
    afc_cell_type type;  /* of the facets; a line's basis at 0 serves a point */
    afc_quadrature rule; /* for smooth data */
    bool has_warned;
} facet_pass;

static facet_pass begin_pass(const afc_system *system) {
    const afc_mesh *mesh = system->mesh;
    const afc_cell_type type = mesh->dim < 3                       ? AFC_LINE
                               : mesh->cell_types & AFC_HEXAHEDRON ? AFC_QUADRILATERAL
                                                                   : AFC_TRIANGLE;
    facet_pass pass = {system, type,
                       afc_quadrature_create((int)type, mesh->dim > 1 ? FACET_DEGREE : 0), false};
    if (mesh->dim == 1) {
        pass.rule.points[0].x = 0;
    }
    return pass;
}

/* `corners` are the facet's nodes in the open mesh. */
static bool add_points(const facet_pass *pass, const afc_datum *datum, const int32_t *corners,
                       afc_quadrature rule, facet_integrals *sums, afc_error *error) {
    const afc_system *system = pass->system;
    const afc_mesh *open = afc_open_mesh(system->mesh);
    const int32_t n = sums->n_nodes;
    afc_shape shapes[POINTS_AT_ONCE];
    afc_vector x[POINTS_AT_ONCE];
    double weight[POINTS_AT_ONCE];
    double u[POINTS_AT_ONCE] = {0};
    for (int32_t q = 0; q < rule.count; q++) {
        shapes[q] = afc_shape_at(pass->type, rule.points[q]);
        afc_vector along_x = {0};
        afc_vector along_y = {0};
        x[q] = open->points[corners[0]];
        for (int32_t k = 0; k < n; k++) {
            const afc_vector offset = afc_mesh_offset(open, corners[0], corners[k]);
            x[q] = afc_add(x[q], afc_scale(shapes[q].value[k], offset));
            along_x = afc_add(along_x, afc_scale(shapes[q].gradients.x[k], offset));
            along_y = afc_add(along_y, afc_scale(shapes[q].gradients.y[k], offset));
            u[q] += system->state ? shapes[q].value[k] * system->state[sums->nodes[k]] : 0;
        }
        weight[q] = rule.weights[q] *
                    (n == 1 ? 1 : afc_length(n == 2 ? along_x : afc_cross(along_x, along_y)));
    }
    double values[POINTS_AT_ONCE];
    if (!afc_datum_evaluate(datum, &(afc_points){open->dim, rule.count, x, system->time, u}, values,
                            error)) {
        return false;
    }
    for (int32_t q = 0; q < rule.count; q++) {
        for (int32_t k = 0; k < n; k++) {
            const double term = weight[q] * values[q] * shapes[q].value[k];
            sums->single[k] += term;
            for (int32_t l = 0; l < n; l++) {
                sums->product[k][l] += term * shapes[q].value[l];
            }
        }
    }
    return true;
}

/* An empty rule if the datum is smooth on the facet. */
static afc_quadrature rule_if_rough(facet_pass *pass, const afc_datum *datum,
                                    const int32_t *corners) {
    const afc_mesh *open = afc_open_mesh(pass->system->mesh);
    if (open->dim == 1 || !afc_datum_can_be_rough(datum)) {
        return (afc_quadrature){0};
    }
    const afc_cell_map element = afc_cell_map_of(open, pass->type, corners);
    if (!afc_datum_is_rough(datum, afc_cell_map_box(&element), pass->system->time)) {
        return (afc_quadrature){0};
    }
    bool is_trusted = true;
    const afc_quadrature rule =
        afc_adapted_rule(&element, datum, pass->system->time, 0, &is_trusted);
    if (!is_trusted && !pass->has_warned) {
        afc_warn_of_untrusted_rule(datum, open->dim, open->points[corners[0]]);
        pass->has_warned = true;
    }
    return rule;
}

typedef afc_datum datum_of_section(const afc_problem *problem, int32_t section, afc_vector normal);

static bool integrate_facet(facet_pass *pass, int32_t f, datum_of_section *datum_of,
                            facet_integrals *sums, afc_error *error) {
    const afc_system *system = pass->system;
    const afc_facet facet = system->mesh->facets[f];
    const afc_datum datum = datum_of(system->problem, system->section_of_facet[f],
                                     afc_side_normal(system->mesh, facet.cell, facet.side));
    int32_t corners[AFC_MAX_FACET_NODES] = {0};
    afc_side_nodes(afc_open_mesh(system->mesh), facet.cell, facet.side, corners);
    *sums = (facet_integrals){0};
    sums->n_nodes = afc_side_nodes(system->mesh, facet.cell, facet.side, sums->nodes);
    afc_quadrature own = rule_if_rough(pass, &datum, corners);
    const afc_quadrature rule = own.points ? own : pass->rule;
    bool ok = true;
    for (int32_t first = 0; ok && first < rule.count; first += POINTS_AT_ONCE) {
        const int32_t left = rule.count - first;
        const afc_quadrature part = {left < POINTS_AT_ONCE ? left : POINTS_AT_ONCE,
                                     rule.points + first, rule.weights + first};
        ok = add_points(pass, &datum, corners, part, sums, error);
    }
    afc_quadrature_free(&own);
    return ok;
}

static bool add_point_sources(const afc_system *system, double *load, afc_error *error) {
    const afc_mesh *mesh = system->mesh;
    for (int32_t p = 0; p < afc_problem_point_count(system->problem); p++) {
        afc_point_source source;
        if (!afc_problem_point_source(system->problem, p, system->time, &source, error)) {
            return false;
        }
        /* A basis function that is 0 at the point must not give its node a load of the wrong sign.
         */
        const afc_shape shape = afc_shape_at(afc_cell_type_of(mesh, source.cell), source.reference);
        for (int32_t k = 0; k < shape.count; k++) {
            load[afc_cell_nodes(mesh, source.cell)[k]] += source.rate * fmax(0, shape.value[k]);
        }
    }
    return true;
}

bool afc_add_neumann_data(const afc_system *system, double *load, afc_error *error) {
    facet_pass pass = begin_pass(system);
    bool ok = true;
    for (int32_t f = 0; ok && f < system->mesh->n_facets; f++) {
        const int32_t section = system->section_of_facet[f];
        if (afc_problem_is_dirichlet(system->problem, section) ||
            afc_problem_boundary_traits(system->problem, section) == 0) {
            continue;
        }
        facet_integrals sums;
        ok = integrate_facet(&pass, f, afc_boundary_datum, &sums, error);
        for (int32_t k = 0; k < sums.n_nodes; k++) {
            load[sums.nodes[k]] += sums.single[k];
        }
    }
    afc_quadrature_free(&pass.rule);
    return ok && add_point_sources(system, load, error);
}

bool afc_add_robin_terms(const afc_system *system, afc_matrix *matrix, afc_error *error) {
    const afc_problem_info *info = afc_problem_describe(system->problem);
    if (!(info->features & AFC_HAS_ROBIN)) {
        return true;
    }
    facet_pass pass = begin_pass(system);
    bool ok = true;
    for (int32_t f = 0; ok && f < system->mesh->n_facets; f++) {
        if (afc_problem_boundary_kind(system->problem, system->section_of_facet[f]) != AFC_ROBIN) {
            continue;
        }
        facet_integrals sums;
        ok = integrate_facet(&pass, f, afc_transfer_datum, &sums, error);
        for (int32_t k = 0; k < sums.n_nodes; k++) {
            matrix->row_sum[sums.nodes[k]] += sums.single[k];
            for (int32_t l = 0; l < k && !info->lumped_reaction; l++) {
                const int32_t e = afc_graph_find_edge(&system->graph, sums.nodes[k], sums.nodes[l]);
                matrix->ij[e] += sums.product[k][l];
                matrix->ji[e] += sums.product[k][l];
            }
        }
    }
    afc_quadrature_free(&pass.rule);
    return ok;
}
