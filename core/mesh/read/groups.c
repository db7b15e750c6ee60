/* From the elements of a draft to the groups of its mesh. */
#include "mesh/groups.h"
#include "base/memory.h"
#include "mesh/cell.h"
#include "mesh/read/draft.h"
#include "mesh/read/node_sets.h"

#include <stdlib.h>

enum { MAX_GROUPS_OF_ENTITY = 100 };

typedef AFC_LIST(afc_tag) tag_list;

static int by_entity(const void *left, const void *right) {
    const int32_t a = ((const afc_membership *)left)->entity;
    const int32_t b = ((const afc_membership *)right)->entity;
    return (a > b) - (a < b);
}

static int32_t list_facet(const afc_mesh *mesh, int32_t facet, int32_t *nodes) {
    return afc_side_nodes(mesh, mesh->facets[facet].cell, mesh->facets[facet].side, nodes);
}

static afc_node_sets index_facets(const afc_mesh *mesh) {
    const afc_node_sets facets = afc_node_sets_create(mesh, list_facet, (size_t)mesh->n_facets);
    for (int32_t f = 0; f < mesh->n_facets; f++) {
        int32_t nodes[AFC_MAX_FACET_NODES];
        const int32_t count = list_facet(mesh, f, nodes);
        *afc_node_sets_slot(&facets, nodes, count) = f + 1;
    }
    return facets;
}

/* Without physical groups, Gmsh's elementary entities stand in for them. Returns whether the layer
 * has physical groups. */
static bool prepare_layer(afc_draft_layer *layer) {
    bool grouped = layer->memberships.count > 0;
    if (grouped) {
        qsort(layer->memberships.items, layer->memberships.count, sizeof(afc_membership),
              by_entity);
    }
    afc_draft_element *elements = layer->elements.items;
    for (size_t e = 0; !grouped && e < layer->elements.count; e++) {
        grouped = elements[e].group != AFC_NO_GROUP;
    }
    for (size_t e = 0; !grouped && layer->names.count == 0 && e < layer->elements.count; e++) {
        elements[e].group = elements[e].entity > 0 ? elements[e].entity : AFC_NO_GROUP;
    }
    return grouped;
}

static size_t first_membership(const afc_draft_layer *layer, int32_t entity) {
    size_t low = 0;
    for (size_t high = layer->memberships.count; low < high;) {
        const size_t middle = (low + high) / 2;
        const bool before = layer->memberships.items[middle].entity < entity;
        low = before ? middle + 1 : low;
        high = before ? high : middle;
    }
    return low;
}

static void add_tags(afc_scanner *s, const afc_draft_layer *layer, afc_draft_element element,
                     int32_t item, tag_list *tags) {
    if (element.group != AFC_NO_GROUP) {
        *AFC_PUSH(*tags) = (afc_tag){item, element.group};
    }
    const afc_membership *memberships = layer->memberships.items;
    const size_t first = first_membership(layer, element.entity);
    for (size_t k = first; k < layer->memberships.count && memberships[k].entity == element.entity;
         k++) {
        if (k - first == MAX_GROUPS_OF_ENTITY) {
            afc_scan_fail(s, element.place, "the element is in more than %d physical groups",
                          MAX_GROUPS_OF_ENTITY);
            return;
        }
        *AFC_PUSH(*tags) = (afc_tag){item, memberships[k].group};
    }
}

static void name_groups(const afc_draft_layer *layer, afc_groups groups) {
    for (size_t k = 0; k < layer->names.count; k++) {
        afc_groups_name(groups, layer->names.items[k].group, layer->names.items[k].name);
    }
}

/* A facet element that is not on the boundary. */
typedef struct inner_element {
    int32_t nodes[AFC_MAX_FACET_NODES];
    int32_t count;
} inner_element;

typedef struct facet_tags {
    tag_list on_boundary;
    tag_list inside; /* its items are places in `elements` */
    AFC_LIST(inner_element) elements;
} facet_tags;

static void collect_tags(const afc_draft *draft, const afc_mesh *mesh, const int32_t *new_of_old,
                         facet_tags *tags) {
    const afc_draft_layer *layer = &draft->layers[mesh->dim - 1];
    const afc_node_sets facets = index_facets(mesh);
    const int64_t *tag = layer->corners.items;
    for (size_t e = 0; e < layer->elements.count && !draft->scanner->failed; e++) {
        const afc_draft_element element = layer->elements.items[e];
        inner_element corners = {.count = element.n_corners};
        for (int32_t k = 0; k < corners.count; k++) {
            const int32_t node = afc_draft_find_node(draft, *tag++, &element);
            corners.nodes[k] = node < 0 ? -1 : new_of_old[node];
        }
        const int32_t facet = *afc_node_sets_slot(&facets, corners.nodes, corners.count) - 1;
        if (facet >= 0) {
            add_tags(draft->scanner, layer, element, facet, &tags->on_boundary);
        } else {
            add_tags(draft->scanner, layer, element, (int32_t)tags->elements.count, &tags->inside);
            *AFC_PUSH(tags->elements) = corners;
        }
    }
    afc_free(facets.slots);
}

/* cell * AFC_MAX_CELL_SIDES + side for a side with the element's nodes, or -1. */
static int64_t find_side(const afc_mesh *mesh, afc_table around, const inner_element *element) {
    const int32_t first = element->nodes[0];
    if (first < 0) {
        return -1;
    }
    for (int32_t k = around.start[first]; k < around.start[first + 1]; k++) {
        const int32_t cell = around.items[k];
        for (int32_t side = 0; side < afc_shape_of(mesh, cell)->n_sides; side++) {
            int32_t nodes[AFC_MAX_FACET_NODES];
            if (afc_side_nodes(mesh, cell, side, nodes) == element->count &&
                afc_same_nodes(nodes, element->nodes, element->count)) {
                return (int64_t)cell * AFC_MAX_CELL_SIDES + side;
            }
        }
    }
    return -1;
}

typedef struct side_tag {
    int64_t side; /* as find_side gives it */
    int32_t number;
} side_tag;

static int by_side(const void *left, const void *right) {
    const int64_t a = ((const side_tag *)left)->side;
    const int64_t b = ((const side_tag *)right)->side;
    return (a > b) - (a < b);
}

/* Keeps the groups that lie wholly inside the domain. Returns the number of `sides`. */
static size_t find_inner_sides(const char *label, const afc_mesh *mesh, const facet_tags *tags,
                               side_tag *sides) {
    afc_table around = afc_mesh_node_cells(mesh);
    size_t count = 0;
    bool warned = false;
    for (size_t k = 0; k < tags->inside.count; k++) {
        const afc_tag tag = tags->inside.items[k];
        if (tag.number == 0) { /* Medit's 0 is for anything unlabelled */
            continue;
        }
        if (!afc_group_numbered(afc_boundary_groups(mesh), tag.number)) {
            sides[count] =
                (side_tag){find_side(mesh, around, &tags->elements.items[tag.item]), tag.number};
            count += sides[count].side >= 0;
        } else if (!warned) {
            afc_warn("%s: part of group %d is not on the boundary; that part is ignored, unless "
                     "you give it a group of its own",
                     label, tag.number);
            warned = true;
        }
    }
    afc_table_free(&around);
    return count;
}

static void make_inner_groups(const char *label, afc_mesh *mesh, const facet_tags *tags) {
    side_tag *sides = AFC_NEW(side_tag, tags->inside.count);
    const size_t count = find_inner_sides(label, mesh, tags, sides);
    qsort(sides, count, sizeof *sides, by_side);
    afc_tag *of_facets = AFC_NEW(afc_tag, count);
    mesh->inner_facets = AFC_NEW(afc_facet, count);
    for (size_t k = 0; k < count; k++) {
        if (k == 0 || sides[k].side != sides[k - 1].side) {
            mesh->inner_facets[mesh->n_inner_facets++] =
                (afc_facet){(int32_t)(sides[k].side / AFC_MAX_CELL_SIDES),
                            (int32_t)(sides[k].side % AFC_MAX_CELL_SIDES), -1};
        }
        of_facets[k] = (afc_tag){mesh->n_inner_facets - 1, sides[k].number};
    }
    afc_mesh_tag_inner_facets(mesh, of_facets, count);
    afc_free(of_facets);
    afc_free(sides);
}

static void make_facet_groups(afc_draft *draft, afc_mesh *mesh, const int32_t *new_of_old) {
    afc_scanner *s = draft->scanner;
    afc_draft_layer *layer = &draft->layers[mesh->dim - 1];
    const bool grouped = prepare_layer(layer);
    facet_tags tags = {0};
    collect_tags(draft, mesh, new_of_old, &tags);
    if (mesh->dim == 1 && !grouped) {
        afc_mesh_tag_box(mesh);
    } else if (!s->failed) {
        afc_mesh_tag_boundary(mesh, tags.on_boundary.items, tags.on_boundary.count);
        if (tags.inside.count > 0) {
            make_inner_groups(s->label, mesh, &tags);
        }
        name_groups(layer, afc_boundary_groups(mesh));
        name_groups(layer, mesh->inner_groups);
    }
    if (!s->failed && !grouped && layer->names.count > 0) {
        afc_warn("%s: boundary groups are named, but no element is in one; Gmsh's -save_all does "
                 "that in format 2.2",
                 s->label);
    }
    afc_free(tags.on_boundary.items);
    afc_free(tags.inside.items);
    afc_free(tags.elements.items);
}

static void make_cell_groups(afc_draft *draft, afc_mesh *mesh) {
    afc_draft_layer *layer = &draft->layers[mesh->dim];
    prepare_layer(layer);
    tag_list tags = {0};
    for (size_t e = 0; e < layer->elements.count && !draft->scanner->failed; e++) {
        const afc_draft_element element = layer->elements.items[e];
        add_tags(draft->scanner, layer, element, element.cell, &tags);
    }
    afc_mesh_tag_cells(mesh, tags.items, tags.count);
    name_groups(layer, mesh->cell_groups);
    afc_free(tags.items);
}

bool afc_draft_make_groups(afc_draft *draft, afc_mesh *mesh, const int32_t *new_of_old) {
    make_facet_groups(draft, mesh, new_of_old);
    make_cell_groups(draft, mesh);
    return !draft->scanner->failed;
}
