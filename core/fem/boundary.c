#include "fem/boundary.h"

#include "base/memory.h"
#include "fem/element.h"
#include "fem/quadrature.h"

enum {
    FACET_DEGREE = 9,
    MAX_FACET_POINTS = (FACET_DEGREE / 2 + 1) * (FACET_DEGREE / 2 + 1),
    NODES_AT_ONCE = 256,
};

/* Lists the nodes by section, where section_of_node is one more than the section, or 0. */
static afc_table list_by_section(const int32_t *section_of_node, int32_t n_nodes,
                                 int32_t n_sections) {
    int32_t *start = AFC_NEW(int32_t, n_sections + 2);
    for (int32_t i = 0; i < n_nodes; i++) {
        start[section_of_node[i] + 1] += section_of_node[i] > 0;
    }
    for (int32_t s = 1; s <= n_sections; s++) {
        start[s + 1] += start[s];
    }
    int32_t *items = AFC_NEW(int32_t, start[n_sections + 1]);
    for (int32_t i = 0; i < n_nodes; i++) {
        if (section_of_node[i] > 0) {
            items[start[section_of_node[i]]++] = i;
        }
    }
    return (afc_table){start, items};
}

void afc_classify_nodes(afc_system *system) {
    const afc_mesh *mesh = system->mesh;
    system->is_dirichlet = AFC_NEW(uint8_t, system->graph.n_padded);
    system->on_boundary = AFC_NEW(uint8_t, system->graph.n_padded);
    int32_t *section_of_node = AFC_NEW(int32_t, mesh->n_nodes);
    for (int32_t f = 0; f < mesh->n_facets; f++) {
        const int32_t section = system->section_of_facet[f];
        const bool dirichlet = afc_problem_is_dirichlet(system->problem, section);
        int32_t nodes[AFC_MAX_FACET_NODES];
        const int32_t n = afc_side_nodes(mesh, mesh->facets[f].cell, mesh->facets[f].side, nodes);
        for (int32_t k = 0; k < n; k++) {
            const int32_t i = nodes[k];
            system->on_boundary[i] = 1;
            if (dirichlet && (!system->is_dirichlet[i] || section < section_of_node[i])) {
                system->is_dirichlet[i] = 1;
                section_of_node[i] = section + 1;
            }
        }
    }
    for (int32_t i = mesh->n_nodes; i < system->graph.n_padded; i++) {
        system->is_dirichlet[i] = 1;
    }
    system->dirichlet_nodes = list_by_section(section_of_node, mesh->n_nodes,
                                              afc_problem_boundary_count(system->problem));
    afc_free(section_of_node);
}

static bool impose_on(const afc_system *system, int32_t section, const int32_t *nodes,
                      int32_t count, double time, double *u, afc_error *error) {
    afc_vector x[NODES_AT_ONCE];
    double values[NODES_AT_ONCE];
    for (int32_t k = 0; k < count; k++) {
        x[k] = system->mesh->points[nodes[k]];
    }
    const afc_points points = {system->mesh->dim, count, x, time, NULL};
    if (!afc_problem_boundary_values(system->problem, section, &points, values, error)) {
        return false;
    }
    for (int32_t k = 0; k < count; k++) {
        u[nodes[k]] = values[k];
    }
    return true;
}

bool afc_system_impose_dirichlet(const afc_system *system, double time, double *u,
                                 afc_error *error) {
    const afc_table *table = &system->dirichlet_nodes;
    for (int32_t s = 0; s < afc_problem_boundary_count(system->problem); s++) {
        for (int32_t first = table->start[s]; first < table->start[s + 1]; first += NODES_AT_ONCE) {
            const int32_t left = table->start[s + 1] - first;
            if (!impose_on(system, s, table->items + first,
                           left < NODES_AT_ONCE ? left : NODES_AT_ONCE, time, u, error)) {
                return false;
            }
        }
    }
    return true;
}

/* A segment's basis is that of a triangle along its first side. */
static bool add_facet(const afc_system *system, int32_t facet, const afc_quadrature *rule,
                      double *load, afc_error *error) {
    const afc_mesh *mesh = system->mesh;
    int32_t nodes[AFC_MAX_FACET_NODES];
    const int32_t n =
        afc_side_nodes(mesh, mesh->facets[facet].cell, mesh->facets[facet].side, nodes);
    const afc_vector origin = mesh->points[nodes[0]];
    afc_shape shapes[MAX_FACET_POINTS];
    afc_vector x[MAX_FACET_POINTS];
    double weight[MAX_FACET_POINTS];
    for (int32_t q = 0; q < rule->count; q++) {
        shapes[q] = afc_shape_at(n == 4 ? AFC_QUADRILATERAL : AFC_TRIANGLE, rule->points[q]);
        afc_vector along_x = {0};
        afc_vector along_y = {0};
        x[q] = origin;
        for (int32_t k = 1; k < n; k++) {
            const afc_vector offset = afc_sub(mesh->points[nodes[k]], origin);
            x[q] = afc_add(x[q], afc_scale(shapes[q].value[k], offset));
            along_x = afc_add(along_x, afc_scale(shapes[q].gradient[k].x, offset));
            along_y = afc_add(along_y, afc_scale(shapes[q].gradient[k].y, offset));
        }
        weight[q] = rule->weights[q] * afc_length(n == 2 ? along_x : afc_cross(along_x, along_y));
    }
    const afc_points points = {mesh->dim, rule->count, x, system->time, NULL};
    double flux[MAX_FACET_POINTS];
    if (!afc_problem_boundary_values(system->problem, system->section_of_facet[facet], &points,
                                     flux, error)) {
        return false;
    }
    for (int32_t q = 0; q < rule->count; q++) {
        for (int32_t k = 0; k < n; k++) {
            load[nodes[k]] += weight[q] * flux[q] * shapes[q].value[k];
        }
    }
    return true;
}

bool afc_add_neumann_data(const afc_system *system, double *load, afc_error *error) {
    const afc_mesh *mesh = system->mesh;
    const afc_cell_type side = mesh->cell_types & AFC_HEXAHEDRON ? AFC_QUADRILATERAL : AFC_TRIANGLE;
    afc_quadrature rule = mesh->dim == 2 ? afc_quadrature_on_line(FACET_DEGREE)
                                         : afc_quadrature_create(side, FACET_DEGREE);
    bool ok = true;
    for (int32_t f = 0; ok && f < mesh->n_facets; f++) {
        const int32_t section = system->section_of_facet[f];
        if (!afc_problem_is_dirichlet(system->problem, section) &&
            afc_problem_boundary_traits(system->problem, section) != 0) {
            ok = add_facet(system, f, &rule, load, error);
        }
    }
    afc_quadrature_free(&rule);
    return ok;
}
