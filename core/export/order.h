#ifndef AFC_EXPORT_ORDER_H
#define AFC_EXPORT_ORDER_H

#include "base/memory.h"
#include "mesh/mesh.h"

/* The nodes in the order that they had before any renumbering. The caller frees the list. */
static inline int32_t *afc_original_order(const afc_mesh *mesh) {
    int32_t *order = AFC_NEW(int32_t, mesh->n_nodes);
    for (int32_t node = 0; node < mesh->n_nodes; node++) {
        order[afc_node_origin(mesh, node)] = node;
    }
    return order;
}

#endif
