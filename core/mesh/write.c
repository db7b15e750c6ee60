#include "mesh/write.h"

#include "base/memory.h"
#include "mesh/groups.h"

/* Gmsh's numbers for the elements, by dimension and number of nodes. */
static const int element_types[4][AFC_MAX_CELL_NODES + 1] = {
    {[1] = 15}, {[2] = 1}, {[3] = 2, [4] = 3}, {[4] = 4, [8] = 5}};

/* Returns the number of names. With a NULL stream it only counts. */
static int32_t write_names(FILE *stream, const afc_mesh *mesh) {
    const afc_groups lists[] = {afc_boundary_groups(mesh), mesh->inner_groups, mesh->cell_groups};
    const int32_t dims[] = {mesh->dim - 1, mesh->dim - 1, mesh->dim};
    int32_t count = 0;
    for (size_t k = 0; k < AFC_COUNT(lists); k++) {
        for (int32_t g = 0; g < lists[k].count; g++) {
            const afc_group *group = &lists[k].items[g];
            count += group->name != NULL;
            if (stream && group->name) {
                fprintf(stream, "%d %d \"%s\"\n", dims[k], group->number, group->name);
            }
        }
    }
    return count;
}

typedef struct element_list {
    FILE *stream; /* NULL to count only */
    long long count;
} element_list;

static void write_element(element_list *list, int32_t dim, int32_t group, const int32_t *nodes,
                          int32_t size) {
    list->count++;
    if (list->stream) {
        fprintf(list->stream, "%lld %d 2 %d %d", list->count, element_types[dim][size], group,
                group);
        for (int32_t k = 0; k < size; k++) {
            fprintf(list->stream, " %d", nodes[k] + 1);
        }
        fputc('\n', list->stream);
    }
}

static void write_facets(element_list *list, const afc_mesh *mesh, afc_groups groups,
                         const afc_facet *facets, int32_t count) {
    for (int32_t g = 0; g < groups.count; g++) {
        for (int32_t f = 0; f < count; f++) {
            if (afc_group_has_patch(&groups.items[g], facets[f].patch)) {
                int32_t nodes[AFC_MAX_FACET_NODES];
                const int32_t size = afc_side_nodes(mesh, facets[f].cell, facets[f].side, nodes);
                write_element(list, mesh->dim - 1, groups.items[g].number, nodes, size);
            }
        }
    }
}

/* Other programs need each cell once, and in a group. */
static int32_t first_group_of(const afc_mesh *mesh, int32_t cell) {
    const afc_groups groups = mesh->cell_groups;
    for (int32_t g = 0; g < groups.count; g++) {
        if (afc_group_has_patch(&groups.items[g], mesh->cell_patch[cell])) {
            return groups.items[g].number;
        }
    }
    return groups.count > 0 ? 0 : 1;
}

/* A facet is listed once for each of its groups. Returns the number of elements. */
static long long write_elements(FILE *stream, const afc_mesh *mesh) {
    element_list list = {stream, 0};
    write_facets(&list, mesh, afc_boundary_groups(mesh), mesh->facets, mesh->n_facets);
    write_facets(&list, mesh, mesh->inner_groups, mesh->inner_facets, mesh->n_inner_facets);
    for (int32_t cell = 0; cell < mesh->n_cells; cell++) {
        write_element(&list, mesh->dim, first_group_of(mesh, cell), afc_cell_nodes(mesh, cell),
                      afc_cell_size(mesh, cell));
    }
    return list.count;
}

void afc_mesh_write_gmsh(FILE *stream, const afc_mesh *mesh) {
    mesh = afc_open_mesh(mesh);
    fputs("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n", stream);
    fprintf(stream, "$PhysicalNames\n%d\n", write_names(NULL, mesh));
    write_names(stream, mesh);
    fputs("$EndPhysicalNames\n", stream);
    fprintf(stream, "$Nodes\n%d\n", mesh->n_nodes);
    for (int32_t node = 0; node < mesh->n_nodes; node++) {
        const afc_vector p = mesh->points[node];
        fprintf(stream, "%d %.17g %.17g %.17g\n", node + 1, p.x, p.y, p.z);
    }
    fprintf(stream, "$EndNodes\n$Elements\n%lld\n", write_elements(NULL, mesh));
    write_elements(stream, mesh);
    fputs("$EndElements\n", stream);
}
