#include "mesh/write.h"

#include "mesh/groups.h"

/* Gmsh's numbers for the elements, by dimension and number of nodes. */
static const int element_types[4][AFC_MAX_CELL_NODES + 1] = {
    [1] = {[2] = 1}, [2] = {[3] = 2, [4] = 3}, [3] = {[4] = 4, [8] = 5}};

static void write_names(FILE *stream, const afc_mesh *mesh) {
    int32_t count = 0;
    for (int32_t g = 0; g < mesh->n_groups; g++) {
        count += mesh->groups[g].name != NULL;
    }
    fprintf(stream, "$PhysicalNames\n%d\n", count);
    for (const afc_boundary_group *group = mesh->groups; count > 0; group++) {
        if (group->name) {
            fprintf(stream, "%d %d \"%s\"\n", mesh->dim - 1, group->number, group->name);
            count--;
        }
    }
    fputs("$EndPhysicalNames\n", stream);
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

/* A facet is listed once for each of its groups. Returns the number of elements. */
static long long write_elements(FILE *stream, const afc_mesh *mesh) {
    element_list list = {stream, 0};
    for (int32_t g = 0; g < mesh->n_groups; g++) {
        for (int32_t f = 0; f < mesh->n_facets; f++) {
            const afc_facet facet = mesh->facets[f];
            if (afc_group_has_patch(&mesh->groups[g], facet.patch)) {
                int32_t nodes[AFC_MAX_FACET_NODES];
                const int32_t size = afc_side_nodes(mesh, facet.cell, facet.side, nodes);
                write_element(&list, mesh->dim - 1, mesh->groups[g].number, nodes, size);
            }
        }
    }
    for (int32_t cell = 0; cell < mesh->n_cells; cell++) {
        write_element(&list, mesh->dim, 1, afc_cell_nodes(mesh, cell), afc_cell_size(mesh, cell));
    }
    return list.count;
}

void afc_mesh_write_gmsh(FILE *stream, const afc_mesh *mesh) {
    fputs("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n", stream);
    write_names(stream, mesh);
    fprintf(stream, "$Nodes\n%d\n", mesh->n_nodes);
    for (int32_t node = 0; node < mesh->n_nodes; node++) {
        const afc_vector p = mesh->points[node];
        fprintf(stream, "%d %.17g %.17g %.17g\n", node + 1, p.x, p.y, p.z);
    }
    fprintf(stream, "$EndNodes\n$Elements\n%lld\n", write_elements(NULL, mesh));
    write_elements(stream, mesh);
    fputs("$EndElements\n", stream);
}
