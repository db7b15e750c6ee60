/* The boundary groups of a mesh. Groups are in ascending order of their numbers, and a group's
 * patches are ascending too. */
#ifndef AFC_MESH_GROUPS_H
#define AFC_MESH_GROUPS_H

#include "mesh/mesh.h"

#include <stddef.h>

typedef struct afc_facet_tag {
    int32_t facet;
    int32_t number; /* of a group that it is in */
} afc_facet_tag;

/* Makes the groups, without names, of a mesh that has none. Tags may repeat; they get reordered. */
void afc_mesh_tag_boundary(afc_mesh *mesh, afc_facet_tag *tags, size_t n_tags);

/* NULL if there is none with this number. */
afc_boundary_group *afc_mesh_group(const afc_mesh *mesh, int32_t number);

/* Does nothing if there is no such group. */
void afc_mesh_name_group(afc_mesh *mesh, int32_t number, const char *name);

/* For a mesh without groups whose facets already carry the patches of `from`. */
void afc_mesh_copy_groups(afc_mesh *to, const afc_mesh *from);

bool afc_group_has_patch(const afc_boundary_group *group, int32_t patch);

#endif
