/* What a mesh file says, before any of it is checked against the rest. Readers only fill a draft,
 * so every format's oddities are mended in one place. Private to mesh/. */
#ifndef AFC_MESH_READ_DRAFT_H
#define AFC_MESH_READ_DRAFT_H

#include "base/list.h"
#include "mesh/mesh.h"
#include "text/scanner.h"

enum { AFC_NO_GROUP = INT32_MIN };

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
    int64_t tag; /* its number in the file */
    int32_t n_corners, n_nodes;
    int32_t group;  /* that the element names itself, or AFC_NO_GROUP */
    int32_t entity; /* Gmsh's curve or surface, or 0 */
    int32_t cell;   /* that it has become, if it is of the highest dimension */
} afc_draft_element;

typedef struct afc_membership {
    int32_t entity;
    int32_t group;
} afc_membership;

typedef struct afc_group_name {
    int32_t group;
    char *name; /* owned */
} afc_group_name;

typedef struct afc_node_pair {
    int64_t image, source; /* tags */
} afc_node_pair;

/* The file's elements and groups of one dimension. */
typedef struct afc_draft_layer {
    AFC_LIST(afc_draft_element) elements;
    AFC_LIST(int64_t) corners; /* the tags of the elements' corners, one element after another */
    AFC_LIST(int64_t) others;  /* likewise of the nodes that are no corners */
    AFC_LIST(afc_membership) memberships;
    AFC_LIST(afc_group_name) names;
    AFC_LIST(afc_node_pair) partners; /* one for each two entities that are periodic */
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
bool afc_draft_sort_nodes(afc_draft *draft); /* its first step */

/* The place of a tag among the nodes, once afc_draft_finish has sorted them, or -1. */
int32_t afc_draft_node_tagged(const afc_draft *draft, int64_t tag);

/* The same, but -1 is a failure, which is blamed on the element. */
int32_t afc_draft_find_node(const afc_draft *draft, int64_t tag, const afc_draft_element *user);

/* groups.c: gives a complete mesh its groups. `new_of_old` maps the draft's nodes to the mesh's, or
 * to -1. */
bool afc_draft_make_groups(afc_draft *draft, afc_mesh *mesh, const int32_t *new_of_old);

/* cracks.c: warns of cells that touch without sharing their nodes. */
void afc_warn_of_cracks(const char *label, const afc_mesh *mesh);

#endif
