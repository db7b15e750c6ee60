/* The edges and sides that cells share. */
#ifndef AFC_MESH_TOPOLOGY_H
#define AFC_MESH_TOPOLOGY_H

#include "mesh/mesh.h"

typedef enum afc_entity_kind { AFC_EDGES, AFC_SIDES } afc_entity_kind;

/* An edge or side as one cell has it. */
typedef struct afc_incidence {
    uint64_t key; /* tells apart the entities that have the same lowest node */
    int32_t cell;
    uint8_t local; /* its number within the cell */
    bool reversed; /* differs between two cells that run through it in opposite senses */
} afc_incidence;

/* Receives all cells of one entity, in ascending order. Returns false to stop. */
typedef bool afc_entity_visitor(void *data, const afc_incidence *cells, int32_t count);

/* Visits each entity once, in the order of their lowest nodes. Returns false if it was stopped. */
bool afc_mesh_visit(const afc_mesh *mesh, afc_entity_kind kind, afc_entity_visitor *visit,
                    void *data);

/* The entity's nodes, a side's as afc_side_nodes gives them. Returns their number. */
int32_t afc_entity_nodes(const afc_mesh *mesh, afc_entity_kind kind, int32_t cell, int32_t local,
                         int32_t nodes[AFC_MAX_FACET_NODES]);

#endif
