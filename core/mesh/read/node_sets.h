/* A hash table that finds a cell or a boundary facet by its nodes, in whatever order. Private to
 * mesh/. */
#ifndef AFC_MESH_READ_NODE_SETS_H
#define AFC_MESH_READ_NODE_SETS_H

#include "mesh/mesh.h"

#include <stddef.h>

/* Writes the nodes of the mesh's item, and returns their number. */
typedef int32_t afc_node_lister(const afc_mesh *mesh, int32_t item, int32_t *nodes);

typedef struct afc_node_sets {
    const afc_mesh *mesh;
    afc_node_lister *list;
    size_t n_slots;
    int32_t *slots; /* an item plus 1, or 0; the caller frees them */
} afc_node_sets;

afc_node_sets afc_node_sets_create(const afc_mesh *mesh, afc_node_lister *list, size_t max_items);

/* The slot of the item with these nodes, or else the empty slot where it belongs. */
int32_t *afc_node_sets_slot(const afc_node_sets *sets, const int32_t *nodes, int32_t count);

/* Whether two lists hold the same nodes, in whatever order. */
bool afc_same_nodes(const int32_t *a, const int32_t *b, int32_t count);

#endif
