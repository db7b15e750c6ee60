#include "fem/dirichlet.h"

#include "base/memory.h"

enum { NODES_AT_ONCE = 256 };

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

bool afc_classify_nodes(afc_system *system, afc_error *error) {
    const afc_mesh *mesh = system->mesh;
    system->is_dirichlet = AFC_NEW(uint8_t, system->graph.n_padded);
    system->on_boundary = AFC_NEW(uint8_t, system->graph.n_padded);
    afc_mesh_mark_boundary(mesh, system->on_boundary);
    int32_t *section_of_node = AFC_NEW(int32_t, mesh->n_nodes);
    const bool ok = afc_problem_match_interior(system->problem, mesh, section_of_node, error);
    for (int32_t f = 0; f < mesh->n_facets; f++) {
        const int32_t section = system->section_of_facet[f];
        int32_t nodes[AFC_MAX_FACET_NODES];
        const int32_t n = afc_side_nodes(mesh, mesh->facets[f].cell, mesh->facets[f].side, nodes);
        for (int32_t k = 0; k < n && afc_problem_is_dirichlet(system->problem, section); k++) {
            int32_t *own = &section_of_node[nodes[k]];
            *own = *own == 0 || section < *own ? section + 1 : *own;
        }
    }
    for (int32_t i = 0; i < system->graph.n_padded; i++) {
        system->is_dirichlet[i] = i >= mesh->n_nodes || section_of_node[i] > 0;
    }
    system->dirichlet_nodes = list_by_section(section_of_node, mesh->n_nodes,
                                              afc_problem_boundary_count(system->problem));
    afc_free(section_of_node);
    return ok;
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
