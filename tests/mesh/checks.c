#include "tests/mesh/checks.h"

#include "mesh/refine.h"

#include <stdio.h>

afc_mesh *generated(const char *choice, int32_t ne) {
    afc_error error;
    afc_mesh *mesh = afc_mesh_generate(choice, ne, &error);
    ASSERT_OK(mesh, error);
    return mesh;
}

afc_mesh *created(int32_t dim, const afc_vector *points, int32_t n_points, const int32_t *cells) {
    int32_t start[16] = {0};
    int32_t nodes[64];
    int32_t n_cells = 0;
    for (int32_t count = 0; n_cells == 0 || cells[-1] != END; cells++) {
        if (*cells < 0) {
            start[++n_cells] = count;
        } else {
            nodes[count++] = *cells;
        }
    }
    afc_error error;
    afc_mesh *mesh = afc_mesh_create(dim, n_points, points, n_cells, start, nodes, &error);
    ASSERT_OK(mesh, error);
    return mesh;
}

afc_mesh *mixed_mesh(void) {
    const afc_vector points[] = {{0, 0, 0}, {1, 0, 0},   {2, 0, 0},
                                 {0, 1, 0}, {1.2, 1, 0}, {2, 1, 0}};
    afc_mesh *mesh =
        created(2, points, 6, (int32_t[]){1, 2, 5, NEXT, 0, 1, 4, 3, NEXT, 1, 5, 4, END});
    afc_tag tags[] = {{0, 4}, {1, 4}, {2, 4}, {3, 4}, {4, 4}, {5, 4}, {0, 9}};
    afc_mesh_tag_boundary(mesh, tags, AFC_COUNT(tags));
    afc_groups_name(afc_boundary_groups(mesh), 4, "all");
    afc_groups_name(afc_boundary_groups(mesh), 9, "first");
    return mesh;
}

afc_mesh *refined(afc_mesh *mesh, const afc_boundary_shape *shape, int levels) {
    for (int level = 0; level < levels; level++) {
        afc_error error;
        afc_mesh *fine = afc_mesh_refine(mesh, shape, NULL, &error);
        ASSERT_OK(fine, error);
        afc_mesh_free(mesh);
        mesh = fine;
    }
    return mesh;
}

afc_vector random_point(afc_random *random, int32_t dim) {
    double x[3] = {0, 0, 0};
    for (int32_t axis = 0; axis < dim; axis++) {
        x[axis] = afc_random_real(random, 0, 1);
    }
    return (afc_vector){x[0], x[1], x[2]};
}

/* The outer normal, as long as the facet is large. */
static afc_vector facet_normal(const afc_mesh *mesh, afc_facet facet, afc_vector *centre) {
    int32_t nodes[AFC_MAX_FACET_NODES];
    const int32_t size = afc_side_nodes(mesh, facet.cell, facet.side, nodes);
    const afc_vector *p = mesh->points;
    *centre = afc_nodes_centre(mesh, nodes, size);
    if (size == 2) {
        return afc_cross(afc_sub(p[nodes[1]], p[nodes[0]]), (afc_vector){0, 0, 1});
    }
    return afc_scale(0.5, afc_cross(afc_sub(p[nodes[2]], p[nodes[0]]),
                                    afc_sub(p[nodes[size - 1]], p[nodes[1]])));
}

double enclosed_measure(const afc_mesh *mesh) {
    double sum = 0;
    for (int32_t f = 0; f < mesh->n_facets; f++) {
        afc_vector centre;
        const afc_vector normal = facet_normal(mesh, mesh->facets[f], &centre);
        sum += afc_dot(normal, centre);
    }
    return sum / mesh->dim;
}

double group_measure(const afc_mesh *mesh, const char *name) {
    double sum = 0;
    for (int32_t g = 0; g < mesh->n_groups; g++) {
        const afc_group *group = &mesh->groups[g];
        char number[16];
        snprintf(number, sizeof number, "%d", group->number);
        if (strcmp(name, number) != 0 && (!group->name || strcmp(name, group->name) != 0)) {
            continue;
        }
        for (int32_t f = 0; f < mesh->n_facets; f++) {
            afc_vector centre;
            if (afc_group_has_patch(group, mesh->facets[f].patch)) {
                sum += afc_length(facet_normal(mesh, mesh->facets[f], &centre));
            }
        }
    }
    return sum;
}

void assert_valid(const afc_mesh *mesh) {
    afc_error error;
    afc_mesh *rebuilt = afc_mesh_create(mesh->dim, mesh->n_nodes, mesh->points, mesh->n_cells,
                                        mesh->cell_start, mesh->cell_nodes, &error);
    ASSERT_OK(rebuilt, error);
    ck_assert_mem_eq(rebuilt->cell_nodes, mesh->cell_nodes,
                     (size_t)mesh->cell_start[mesh->n_cells] * sizeof(int32_t));
    ck_assert_uint_eq(rebuilt->cell_types, mesh->cell_types);
    ck_assert_int_eq(rebuilt->n_facets, mesh->n_facets);
    afc_table neighbours = afc_mesh_cell_neighbours(mesh);
    int32_t open_sides = 0;
    for (int32_t f = 0; f < mesh->n_facets; f++) {
        const afc_facet facet = mesh->facets[f];
        open_sides += neighbours.items[neighbours.start[facet.cell] + facet.side] == -1 &&
                      facet.cell == rebuilt->facets[f].cell &&
                      facet.side == rebuilt->facets[f].side;
    }
    ck_assert_int_eq(open_sides, mesh->n_facets);
    afc_table_free(&neighbours);
    afc_mesh_free(rebuilt);
}
