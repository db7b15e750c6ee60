#include "mesh/groups.h"

#include "base/memory.h"
#include "mesh/cell.h"
#include "mesh/locate.h"

#include <stdlib.h>
#include <string.h>

/* Also orders structures by an int32_t that comes first in them. */
static int compare_integers(const void *left, const void *right) {
    const int32_t a = *(const int32_t *)left;
    const int32_t b = *(const int32_t *)right;
    return (a > b) - (a < b);
}

static int by_number(const void *left, const void *right) {
    return compare_integers(&((const afc_tag *)left)->number, &((const afc_tag *)right)->number);
}

static void sort_tags(afc_tag *tags, size_t n_tags) {
    for (size_t k = 1; k < n_tags; k++) {
        if (tags[k].number < tags[k - 1].number) {
            qsort(tags, n_tags, sizeof *tags, by_number);
            return;
        }
    }
}

/* Group by group, the items of each patch that are in the group move to a new patch. Returns the
 * number of groups. */
static int32_t split_patches(int32_t *patch_of, const afc_tag *tags, size_t n_tags) {
    int32_t *successor = AFC_NEW(int32_t, n_tags + 1); /* both index and value are patch + 1 */
    int32_t n_patches = 0;
    int32_t n_groups = 0;
    int32_t first_new = 0;
    for (size_t k = 0; k < n_tags; k++) {
        if (k == 0 || tags[k].number != tags[k - 1].number) {
            first_new = n_patches;
            n_groups++;
        }
        int32_t *patch = &patch_of[tags[k].item];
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

/* Returns how many values are left. */
static int32_t drop_repeats(int32_t *values, size_t count) {
    int32_t kept = 0;
    for (size_t k = 0; k < count; k++) {
        if (kept == 0 || values[k] != values[kept - 1]) {
            values[kept++] = values[k];
        }
    }
    return kept;
}

static afc_group make_group(const int32_t *patch_of, const afc_tag *tags, size_t n_tags) {
    int32_t *patches = AFC_NEW(int32_t, n_tags);
    for (size_t k = 0; k < n_tags; k++) {
        patches[k] = patch_of[tags[k].item];
    }
    const size_t n_runs = (size_t)drop_repeats(patches, n_tags);
    qsort(patches, n_runs, sizeof *patches, compare_integers);
    const int32_t count = drop_repeats(patches, n_runs);
    const afc_group group = {
        .number = tags->number, .patches = AFC_COPY(int32_t, patches, count), .n_patches = count};
    afc_free(patches);
    return group;
}

static afc_groups make_groups(afc_tag *tags, size_t n_tags, int32_t n_items, int32_t *patch_of) {
    for (int32_t item = 0; item < n_items; item++) {
        patch_of[item] = -1;
    }
    if (n_tags == 0) {
        return (afc_groups){0};
    }
    sort_tags(tags, n_tags);
    afc_groups groups = {AFC_NEW(afc_group, split_patches(patch_of, tags, n_tags)), 0};
    for (size_t first = 0, end = 0; first < n_tags; first = end) {
        while (end < n_tags && tags[end].number == tags[first].number) {
            end++;
        }
        groups.items[groups.count++] = make_group(patch_of, tags + first, end - first);
    }
    return groups;
}

static afc_groups tag_facets(afc_facet *facets, int32_t count, afc_tag *tags, size_t n_tags) {
    int32_t *patch_of = AFC_NEW(int32_t, count);
    const afc_groups groups = make_groups(tags, n_tags, count, patch_of);
    for (int32_t f = 0; f < count; f++) {
        facets[f].patch = patch_of[f];
    }
    afc_free(patch_of);
    return groups;
}

void afc_mesh_tag_boundary(afc_mesh *mesh, afc_tag *tags, size_t n_tags) {
    const afc_groups groups = tag_facets(mesh->facets, mesh->n_facets, tags, n_tags);
    mesh->groups = groups.items;
    mesh->n_groups = groups.count;
}

void afc_mesh_tag_inner_facets(afc_mesh *mesh, afc_tag *tags, size_t n_tags) {
    mesh->inner_groups = tag_facets(mesh->inner_facets, mesh->n_inner_facets, tags, n_tags);
}

void afc_mesh_tag_cells(afc_mesh *mesh, afc_tag *tags, size_t n_tags) {
    if (n_tags > 0) {
        mesh->cell_patch = AFC_NEW(int32_t, mesh->n_cells);
        mesh->cell_groups = make_groups(tags, n_tags, mesh->n_cells, mesh->cell_patch);
    }
}

/* The side of the box that a facet lies in, or AFC_BOX_SIDES. */
static int32_t box_side(const afc_mesh *mesh, afc_box box, afc_facet facet) {
    const afc_vector p = afc_side_centre(mesh, facet.cell, facet.side);
    const double gap[AFC_BOX_SIDES] = {p.x - box.low.x,  box.high.x - p.x, p.y - box.low.y,
                                       box.high.y - p.y, p.z - box.low.z,  box.high.z - p.z};
    const double round_off = afc_cell_round_off(mesh, facet.cell);
    int32_t side = 0;
    while (side < AFC_BOX_SIDES && (side >= 2 * mesh->dim || gap[side] > round_off)) {
        side++;
    }
    return side;
}

void afc_mesh_tag_sides(afc_mesh *mesh, const char *const names[AFC_BOX_SIDES + 1]) {
    const afc_box box = afc_mesh_box(mesh);
    afc_tag *tags = AFC_NEW(afc_tag, mesh->n_facets);
    for (int32_t f = 0; f < mesh->n_facets; f++) {
        const char *name = names[box_side(mesh, box, mesh->facets[f])];
        int32_t side = 0;
        while (strcmp(names[side], name) != 0) {
            side++;
        }
        tags[f] = (afc_tag){f, side + 1};
    }
    afc_mesh_tag_boundary(mesh, tags, (size_t)mesh->n_facets);
    afc_free(tags);
    for (int32_t g = 0; g < mesh->n_groups; g++) {
        mesh->groups[g].name = afc_strdup(names[mesh->groups[g].number - 1]);
    }
}

void afc_mesh_tag_box(afc_mesh *mesh) {
    static const char *const NAMES[] = {"left", "right", "bottom", "top", "front", "back", "inner"};
    afc_mesh_tag_sides(mesh, NAMES);
}

afc_group *afc_group_numbered(afc_groups groups, int32_t number) {
    return groups.count == 0 ? NULL
                             : bsearch(&number, groups.items, (size_t)groups.count,
                                       sizeof *groups.items, compare_integers);
}

void afc_groups_name(afc_groups groups, int32_t number, const char *name) {
    afc_group *group = afc_group_numbered(groups, number);
    if (group) {
        afc_free(group->name);
        group->name = afc_strdup(name);
    }
}

void afc_groups_free(afc_groups groups) {
    for (int32_t g = 0; g < groups.count; g++) {
        afc_free(groups.items[g].name);
        afc_free(groups.items[g].patches);
    }
    afc_free(groups.items);
}

static afc_groups copy_of(afc_groups groups) {
    groups.items = groups.count > 0 ? AFC_COPY(afc_group, groups.items, groups.count) : NULL;
    for (int32_t g = 0; g < groups.count; g++) {
        afc_group *group = &groups.items[g];
        group->name = group->name ? afc_strdup(group->name) : NULL;
        group->patches = AFC_COPY(int32_t, group->patches, group->n_patches);
    }
    return groups;
}

static int32_t *inherited_patches(const afc_mesh *to, const afc_mesh *from) {
    bool uniform = true;
    for (int32_t cell = 1; uniform && cell < from->n_cells; cell++) {
        uniform = from->cell_patch[cell] == from->cell_patch[0];
    }
    afc_locator *locator = uniform ? NULL : afc_locator_create(from);
    int32_t *patches = AFC_NEW(int32_t, to->n_cells);
    afc_location found[AFC_MAX_LOCATIONS] = {{0}};
    for (int32_t cell = 0; cell < to->n_cells; cell++) {
        if (locator) {
            afc_locate_all(locator, afc_cell_centre(to, cell), found[0].cell, found);
        }
        patches[cell] = from->cell_patch[found[0].cell];
    }
    afc_locator_free(locator);
    return patches;
}

void afc_mesh_copy_groups(afc_mesh *to, const afc_mesh *from) {
    to->curve = from->curve;
    to->rounding = from->rounding;
    to->n_groups = from->n_groups;
    to->groups = copy_of(afc_boundary_groups(from)).items;
    to->inner_groups = copy_of(from->inner_groups);
    to->cell_groups = copy_of(from->cell_groups);
    if (from->cell_patch && !to->cell_patch) {
        to->cell_patch = inherited_patches(to, from);
    }
    to->n_translations = from->n_translations;
    memcpy(to->translations, from->translations, sizeof to->translations);
}

bool afc_group_has_patch(const afc_group *group, int32_t patch) {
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
