/* What a mesh file says, before any of it is checked against the rest. Readers only fill a draft,
 * so every format's oddities are mended in one place. */
#ifndef AFC_MESH_READ_DRAFT_H
#define AFC_MESH_READ_DRAFT_H

#include "mesh/mesh.h"
#include "mesh/read/scanner.h"

enum { AFC_NO_GROUP = INT32_MIN };

#define AFC_LIST(type)                                                                             \
    struct {                                                                                       \
        type *items;                                                                               \
        size_t count, capacity;                                                                    \
    }

/* The new last item of such a list, for the caller to fill. */
#define AFC_PUSH(list)                                                                             \
    (AFC_RESERVE((list).items, (list).capacity, (list).count + 1), &(list).items[(list).count++])

typedef struct afc_element_kind {
    int32_t dim;
    int32_t n_corners;
    int32_t n_nodes; /* the corners come first */
} afc_element_kind;

typedef struct afc_draft_node {
    int64_t tag;
    const char *place;
    afc_vector point;
} afc_draft_node;

typedef struct afc_draft_element {
    const char *place;
    int32_t n_corners;
    int32_t group;  /* that the element names itself, or AFC_NO_GROUP */
    int32_t entity; /* Gmsh's curve or surface, or 0 */
} afc_draft_element;

typedef struct afc_membership {
    int32_t entity;
    int32_t group;
} afc_membership;

typedef struct afc_group_name {
    int32_t group;
    char *name; /* owned */
} afc_group_name;

/* All that has one dimension. */
typedef struct afc_draft_layer {
    AFC_LIST(afc_draft_element) elements;
    AFC_LIST(int64_t) corners; /* the tags of the elements' corners, one element after another */
    AFC_LIST(afc_membership) memberships;
    AFC_LIST(afc_group_name) names;
    bool higher_order;
} afc_draft_layer;

/* Starts as {0} but for the scanner, which also holds any failure. */
typedef struct afc_draft {
    afc_scanner *scanner;
    AFC_LIST(afc_draft_node) nodes;
    afc_draft_layer layers[4];
} afc_draft;

/* Reads the element's nodes, whose binary tags have `width` bytes. Returns the draft's copy, or
 * NULL for a placeholder, whose nodes are all 0. */
afc_draft_element *afc_draft_scan_element(afc_draft *draft, afc_element_kind kind, int width,
                                          afc_draft_element element);
afc_vector afc_draft_scan_point(afc_draft *draft, int32_t dim);
void afc_draft_free(afc_draft *draft);

/* The readers. */
void afc_draft_gmsh(afc_draft *draft);
void afc_draft_medit(afc_draft *draft);

/* finish.c: NULL on failure. */
afc_mesh *afc_draft_finish(afc_draft *draft);

/* The place of a tag among the nodes, once afc_draft_finish has sorted them. Fails and gives -1 if
 * there is no such node. */
int32_t afc_draft_find_node(const afc_draft *draft, int64_t tag, const afc_draft_element *user);

/* boundary.c: gives a complete mesh its groups, and warns of a boundary inside the domain.
 * `new_of_old` maps the draft's nodes to the mesh's, or to -1. */
bool afc_draft_mark_boundary(afc_draft *draft, afc_mesh *mesh, const int32_t *new_of_old);

#endif
