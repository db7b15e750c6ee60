/* The groups of a mesh's facets and cells. Groups are in ascending order of their numbers, and a
 * group's patches are ascending too. */
#ifndef AFC_MESH_GROUPS_H
#define AFC_MESH_GROUPS_H

#include "mesh/mesh.h"

#include <stddef.h>

typedef struct afc_tag {
    int32_t item;   /* a facet or a cell */
    int32_t number; /* of a group that it is in */
} afc_tag;

static inline afc_groups afc_boundary_groups(const afc_mesh *mesh) {
    return (afc_groups){mesh->groups, mesh->n_groups};
}

/* These make the groups, without names, of a mesh that has none of that kind. Tags may repeat; they
 * get reordered. */
void afc_mesh_tag_boundary(afc_mesh *mesh, afc_tag *tags, size_t n_tags);
void afc_mesh_tag_inner_facets(afc_mesh *mesh, afc_tag *tags, size_t n_tags);
void afc_mesh_tag_cells(afc_mesh *mesh, afc_tag *tags, size_t n_tags);

enum { AFC_BOX_SIDES = 6 };

/* Makes the boundary groups 1 to 6 from the sides of the bounding box (least x, largest x, least y
 * and so on), and 7 from the rest. Sides with equal names make one group. */
void afc_mesh_tag_sides(afc_mesh *mesh, const char *const names[AFC_BOX_SIDES + 1]);

/* The same, with the names left, right, bottom, top, front, back and inner. */
void afc_mesh_tag_box(afc_mesh *mesh);

/* NULL if there is none with this number. */
afc_group *afc_group_numbered(afc_groups groups, int32_t number);

/* Does nothing if there is no such group. */
void afc_groups_name(afc_groups groups, int32_t number, const char *name);

void afc_groups_free(afc_groups groups);

/* For a mesh without groups that refines `from`, and whose facets already carry its patches. If it
 * has no `cell_patch`, each cell takes the patch of the cell of `from` that holds its centre. */
void afc_mesh_copy_groups(afc_mesh *to, const afc_mesh *from);

bool afc_group_has_patch(const afc_group *group, int32_t patch);

#endif
