#include "verify/geometry.h"

#include "afcbench/plugin/patch.h"
#include "base/memory.h"
#include "fem/element.h"
#include "fem/quadrature.h"
#include "mesh/cell.h"

double afc_least_cosine(const afc_mesh *mesh) {
    double least = 1;
    for (int32_t cell = 0; cell < mesh->n_cells; cell++) {
        afc_basis basis;
        afc_basis_at(mesh, cell, (afc_vector){0, 0, 0}, &basis);
        const afc_vector *normal = basis.gradient;
        for (int32_t k = 0; k <= mesh->dim; k++) {
            for (int32_t l = 0; l < k; l++) {
                const double lengths = afc_length(normal[k]) * afc_length(normal[l]);
                least = afc_min(least, -afc_dot(normal[k], normal[l]) / lengths);
            }
        }
    }
    return least;
}

/* Each product is lowered by its round-off, so that right angles give no positive entry. */
static void add_laplacian(const afc_system *system, int32_t cell, const afc_quadrature *rule,
                          double *entries) {
    const int32_t *nodes = afc_cell_nodes(system->mesh, cell);
    for (int32_t q = 0; q < rule->count; q++) {
        afc_basis basis;
        afc_basis_at(system->mesh, cell, rule->points[q], &basis);
        const afc_vector *gradient = basis.gradient;
        for (int32_t k = 0; k < afc_cell_size(system->mesh, cell); k++) {
            for (int32_t l = 0; l < k; l++) {
                const double round_off =
                    AFC_ANGLE_TOLERANCE * afc_length(gradient[k]) * afc_length(gradient[l]);
                entries[afc_graph_find_edge(&system->graph, nodes[k], nodes[l])] +=
                    rule->weights[q] * basis.jacobian *
                    (afc_dot(gradient[k], gradient[l]) - round_off);
            }
        }
    }
}

bool afc_meets_xu_zikatanov(const afc_system *system) {
    const afc_mesh *mesh = system->mesh;
    const afc_graph *graph = &system->graph;
    double *entries = afc_edge_array(graph);
    for (uint32_t type = AFC_TRIANGLE; type <= AFC_HEXAHEDRON; type *= 2) {
        if (mesh->cell_types & type) {
            afc_quadrature rule =
                afc_quadrature_create((afc_cell_type)type, type & AFC_SIMPLICES ? 0 : 3);
            for (int32_t cell = 0; cell < mesh->n_cells; cell++) {
                if (afc_cell_type_of(mesh, cell) == type) {
                    add_laplacian(system, cell, &rule, entries);
                }
            }
            afc_quadrature_free(&rule);
        }
    }
    bool holds = true;
    for (int32_t e = 0; holds && e < graph->n_edges; e++) {
        holds = entries[e] <= 0 ||
                (system->is_dirichlet[graph->edge_i[e]] && system->is_dirichlet[graph->edge_j[e]]);
    }
    afc_free(entries);
    return holds;
}

/* Points, as seen from the node that they surround. */
typedef struct star {
    afc_vector *rays;
    size_t count, capacity;
} star;

static void add_ray(star *s, afc_vector centre, afc_vector point) {
    AFC_RESERVE(s->rays, s->capacity, s->count + 1);
    s->rays[s->count++] = afc_sub(point, centre);
}

static bool has_opposite(const star *s, afc_vector ray) {
    const double tolerance = AFC_GEOMETRY_TOLERANCE * AFC_GEOMETRY_TOLERANCE * afc_dot(ray, ray);
    for (size_t k = 0; k < s->count; k++) {
        const afc_vector gap = afc_add(ray, s->rays[k]);
        if (afc_dot(gap, gap) <= tolerance) {
            return true;
        }
    }
    return false;
}

/* Also empties the star. */
static bool is_symmetric(star *s) {
    bool symmetric = true;
    for (size_t k = 0; symmetric && k < s->count; k++) {
        symmetric = has_opposite(s, s->rays[k]);
    }
    s->count = 0;
    return symmetric;
}

static bool neighbours_are_symmetric(const afc_system *system, star *s) {
    const afc_vector *points = system->mesh->points;
    for (int32_t i = 0; i < system->graph.n_nodes; i++) {
        if (system->on_boundary[i]) {
            continue;
        }
        AFC_FOR_NEIGHBOURS (&system->graph, i, slot) {
            add_ray(s, points[i], points[system->graph.neighbour[slot]]);
        }
        if (!is_symmetric(s)) {
            return false;
        }
    }
    return true;
}

static bool cells_are_symmetric(const afc_system *system, star *s) {
    const afc_mesh *mesh = system->mesh;
    afc_table cells = afc_mesh_node_cells(mesh);
    bool symmetric = true;
    for (int32_t i = 0; symmetric && i < mesh->n_nodes; i++) {
        for (int32_t k = cells.start[i]; !system->on_boundary[i] && k < cells.start[i + 1]; k++) {
            const int32_t cell = cells.items[k];
            add_ray(s, mesh->points[i],
                    afc_nodes_centre(mesh, afc_cell_nodes(mesh, cell), afc_cell_size(mesh, cell)));
        }
        symmetric = is_symmetric(s);
    }
    afc_table_free(&cells);
    return symmetric;
}

bool afc_has_symmetric_patches(const afc_system *system) {
    star s = {0};
    /* Only among triangles do the neighbours determine the cells. */
    const bool symmetric =
        neighbours_are_symmetric(system, &s) &&
        (system->mesh->cell_types == AFC_TRIANGLE || cells_are_symmetric(system, &s));
    afc_free(s.rays);
    return symmetric;
}
