/* The singular problems that show without assembling. */
#include "problem/internal.h"

#include "base/memory.h"

static int32_t root_of(int32_t *parent, int32_t node) {
    while (parent[node] != node) {
        parent[node] = parent[parent[node]];
        node = parent[node];
    }
    return node;
}

static void unite(int32_t *parent, int32_t a, int32_t b) {
    a = root_of(parent, a);
    b = root_of(parent, b);
    parent[a > b ? a : b] = a > b ? b : a;
}

/* A node that no chain of cells links to Dirichlet data, or -1. */
static int32_t find_loose_node(const afc_problem *problem, const afc_mesh *mesh,
                               const int32_t *section_of_facet, bool *has_dirichlet_data) {
    const int32_t anchor = mesh->n_nodes; /* stands for the data */
    int32_t *parent = AFC_NEW(int32_t, mesh->n_nodes + 1);
    for (int32_t i = 0; i <= anchor; i++) {
        parent[i] = i;
    }
    for (int32_t cell = 0; cell < mesh->n_cells; cell++) {
        const int32_t *nodes = afc_cell_nodes(mesh, cell);
        for (int32_t k = 1; k < afc_cell_size(mesh, cell); k++) {
            unite(parent, nodes[0], nodes[k]);
        }
    }
    for (int32_t f = 0; f < mesh->n_facets; f++) {
        if (problem->sections[section_of_facet[f]].is_dirichlet) {
            unite(parent, anchor, afc_cell_nodes(mesh, mesh->facets[f].cell)[0]);
            *has_dirichlet_data = true;
        }
    }
    int32_t loose = -1;
    for (int32_t i = 0; i < anchor && loose < 0; i++) {
        loose = root_of(parent, i) == root_of(parent, anchor) ? -1 : i;
    }
    afc_free(parent);
    return loose;
}

bool afc_check_solvable(const afc_problem *problem, const afc_mesh *mesh,
                        const int32_t *section_of_facet, afc_error *error) {
    const afc_formula *fields = problem->fields;
    if (problem->info.transient || fields[AFC_FIELD_REACTION].traits) {
        return true;
    }
    if (!fields[AFC_FIELD_DIFFUSION].traits && !fields[AFC_FIELD_CONVECTION].traits) {
        return AFC_INI_FAIL(problem->file, fields[AFC_FIELD_DIFFUSION].line, error,
                            "the problem is singular: diffusion, convection and reaction are 0");
    }
    bool has_dirichlet_data = false;
    const int32_t loose = find_loose_node(problem, mesh, section_of_facet, &has_dirichlet_data);
    if (loose < 0) {
        return true;
    }
    if (!has_dirichlet_data) {
        return AFC_INI_FAIL(problem->file, problem->sections[0].line, error,
                            "the problem is singular: without Dirichlet data or a reaction, u is "
                            "determined only up to a constant");
    }
    const afc_points nodes = {.dim = mesh->dim, .x = mesh->points};
    return AFC_INI_FAIL(problem->file, problem->sections[0].line, error,
                        "the problem is singular: the piece of the mesh that holds %s is not "
                        "connected to any Dirichlet data",
                        afc_place_of(&nodes, loose, 0).text);
}
