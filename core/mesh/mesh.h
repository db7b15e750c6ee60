/* A conforming mesh in two or three dimensions, with its boundary. */
#ifndef AFC_MESH_MESH_H
#define AFC_MESH_MESH_H

#include "afcbench/plugin/geometry.h"
#include "base/error.h"

enum { AFC_MAX_FACET_NODES = 4 };

/* A facet on the boundary: one side of a cell. */
typedef struct afc_facet {
    int32_t cell;
    int32_t side;
    int32_t patch; /* facets of one patch are in the same groups; -1 for none */
} afc_facet;

/* A named or numbered part of the boundary. Groups may overlap. */
typedef struct afc_boundary_group {
    int32_t number;
    char *name; /* NULL if it has only a number */
    int32_t *patches;
    int32_t n_patches;
} afc_boundary_group;

/* Cells are stored as in afc_mesh_view. Every node belongs to a cell. */
typedef struct afc_mesh {
    int32_t dim;
    int32_t n_nodes;
    int32_t n_cells;
    int32_t n_facets;
    int32_t n_groups;
    uint32_t cell_types; /* the union of the types present */
    afc_vector *points;
    int32_t *cell_start;
    int32_t *cell_nodes;
    afc_facet *facets; /* the whole boundary, in the order of the cells */
    afc_boundary_group *groups;
    int32_t *origin; /* per node: its index before any renumbering; NULL if there was none */
    afc_vector (*curve)(afc_vector point); /* onto the true shape of the last group, or NULL */
} afc_mesh;

static inline int32_t afc_cell_size(const afc_mesh *mesh, int32_t cell) {
    return mesh->cell_start[cell + 1] - mesh->cell_start[cell];
}

static inline const int32_t *afc_cell_nodes(const afc_mesh *mesh, int32_t cell) {
    return mesh->cell_nodes + mesh->cell_start[cell];
}

static inline afc_cell_type afc_cell_type_of(const afc_mesh *mesh, int32_t cell) {
    const int32_t size = afc_cell_size(mesh, cell);
    if (mesh->dim == 2) {
        return size == 3 ? AFC_TRIANGLE : AFC_QUADRILATERAL;
    }
    return size == 4 ? AFC_TETRAHEDRON : AFC_HEXAHEDRON;
}

static inline int32_t afc_node_origin(const afc_mesh *mesh, int32_t node) {
    return mesh->origin ? mesh->origin[node] : node;
}

/* Copies the arrays, orients the cells, and finds the boundary, which is in no group. Fails on
 * degenerate cells, folds, unused nodes and facets shared by more than two cells. */
afc_mesh *afc_mesh_create(int32_t dim, int32_t n_nodes, const afc_vector *points, int32_t n_cells,
                          const int32_t *cell_start, const int32_t *cell_nodes, afc_error *error);
afc_mesh *afc_mesh_copy(const afc_mesh *mesh);
void afc_mesh_free(afc_mesh *mesh);

/* Node i becomes node new_of_old[i]. Cells and facets keep their places. */
void afc_mesh_renumber(afc_mesh *mesh, const int32_t *new_of_old);

/* The nodes of a cell's side, in the order that makes its normal point out of the cell, and in
 * cyclic order for a quadrilateral. Returns their number. */
int32_t afc_side_nodes(const afc_mesh *mesh, int32_t cell, int32_t side,
                       int32_t nodes[AFC_MAX_FACET_NODES]);

/* The cells around each node, in ascending order. Free it with afc_table_free. */
afc_table afc_mesh_node_cells(const afc_mesh *mesh);
void afc_table_free(afc_table *table);

/* Row c holds the cell behind each side of cell c, or -1 at the boundary. */
afc_table afc_mesh_cell_neighbours(const afc_mesh *mesh);

/* Moves a point that refinement creates on a boundary facet onto the true boundary. */
typedef struct afc_boundary_shape {
    bool (*project)(const void *data, int32_t facet, afc_vector *point, afc_error *error);
    const void *data;
} afc_boundary_shape;

/* Follows a built-in mesh's own curve, and then `shape`, which may be NULL. */
bool afc_mesh_project(const afc_mesh *mesh, const afc_boundary_shape *shape, int32_t facet,
                      afc_vector *point, afc_error *error);

#endif
