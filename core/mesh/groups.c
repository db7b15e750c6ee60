#include "mesh/groups.h"

#include "base/memory.h"

#include <stdlib.h>

/* Also orders structures by an int32_t that comes first in them. */
static int compare_integers(const void *left, const void *right) {
    const int32_t a = *(const int32_t *)left;
    const int32_t b = *(const int32_t *)right;
    return (a > b) - (a < b);
}

static int compare_tags(const void *left, const void *right) {
    const afc_facet_tag *a = left;
    const afc_facet_tag *b = right;
    return a->number != b->number ? compare_integers(&a->number, &b->number) : a->facet - b->facet;
}

/* Group by group, the facets of each patch that are in the group move to a new patch. Returns the
 * number of groups. */
static int32_t split_patches(afc_mesh *mesh, const afc_facet_tag *tags, size_t n_tags) {
    int32_t *successor = AFC_NEW(int32_t, n_tags + 1); /* both index and value are patch + 1 */
    int32_t n_patches = 0;
    int32_t n_groups = 0;
    int32_t first_new = 0;
    for (size_t k = 0; k < n_tags; k++) {
        if (k == 0 || tags[k].number != tags[k - 1].number) {
            first_new = n_patches;
            n_groups++;
        }
        int32_t *patch = &mesh->facets[tags[k].facet].patch;
        if (*patch < first_new) {
            if (successor[*patch + 1] <= first_new) {
                successor[*patch + 1] = ++n_patches;
            }
            *patch = successor[*patch + 1] - 1;
        }
    }
    afc_free(successor);
    return n_groups;
}

static afc_boundary_group make_group(const afc_mesh *mesh, const afc_facet_tag *tags,
                                     size_t n_tags) {
    int32_t *patches = AFC_NEW(int32_t, n_tags);
    for (size_t k = 0; k < n_tags; k++) {
        patches[k] = mesh->facets[tags[k].facet].patch;
    }
    qsort(patches, n_tags, sizeof *patches, compare_integers);
    int32_t count = 0;
    for (size_t k = 0; k < n_tags; k++) {
        if (count == 0 || patches[k] != patches[count - 1]) {
            patches[count++] = patches[k];
        }
    }
    const afc_boundary_group group = {
        .number = tags->number, .patches = AFC_COPY(int32_t, patches, count), .n_patches = count};
    afc_free(patches);
    return group;
}

void afc_mesh_tag_boundary(afc_mesh *mesh, afc_facet_tag *tags, size_t n_tags) {
    if (n_tags == 0) {
        return;
    }
    qsort(tags, n_tags, sizeof *tags, compare_tags);
    mesh->groups = AFC_NEW(afc_boundary_group, split_patches(mesh, tags, n_tags));
    for (size_t first = 0, end = 0; first < n_tags; first = end) {
        while (end < n_tags && tags[end].number == tags[first].number) {
            end++;
        }
        mesh->groups[mesh->n_groups++] = make_group(mesh, tags + first, end - first);
    }
}

afc_boundary_group *afc_mesh_group(const afc_mesh *mesh, int32_t number) {
    return mesh->n_groups == 0 ? NULL
                               : bsearch(&number, mesh->groups, (size_t)mesh->n_groups,
                                         sizeof *mesh->groups, compare_integers);
}

void afc_mesh_name_group(afc_mesh *mesh, int32_t number, const char *name) {
    afc_boundary_group *group = afc_mesh_group(mesh, number);
    if (group) {
        afc_free(group->name);
        group->name = afc_strdup(name);
    }
}

void afc_mesh_copy_groups(afc_mesh *to, const afc_mesh *from) {
    to->curve = from->curve;
    to->n_groups = from->n_groups;
    to->groups = to->n_groups > 0 ? AFC_COPY(afc_boundary_group, from->groups, to->n_groups) : NULL;
    for (int32_t g = 0; g < to->n_groups; g++) {
        afc_boundary_group *group = &to->groups[g];
        group->name = group->name ? afc_strdup(group->name) : NULL;
        group->patches = AFC_COPY(int32_t, group->patches, group->n_patches);
    }
}

bool afc_group_has_patch(const afc_boundary_group *group, int32_t patch) {
    return bsearch(&patch, group->patches, (size_t)group->n_patches, sizeof patch,
                   compare_integers) != NULL;
}

bool afc_mesh_project(const afc_mesh *mesh, const afc_boundary_shape *shape, int32_t facet,
                      afc_vector *point, afc_error *error) {
    if (mesh->curve &&
        afc_group_has_patch(&mesh->groups[mesh->n_groups - 1], mesh->facets[facet].patch)) {
        *point = mesh->curve(*point);
    }
    return !shape || !shape->project || shape->project(shape->data, facet, point, error);
}
