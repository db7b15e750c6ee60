/* From the facet elements of a draft to the boundary groups of its mesh. */
#include "base/memory.h"
#include "mesh/build.h"
#include "mesh/cell.h"
#include "mesh/groups.h"
#include "mesh/locate.h"
#include "mesh/read/draft.h"
#include "mesh/read/node_sets.h"

#include <stdlib.h>

enum { MAX_GROUPS_OF_ENTITY = 100, MAX_PROBES = 10000 };

typedef AFC_LIST(afc_facet_tag) tag_list;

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

static bool has_groups(const afc_draft_layer *layer) {
    bool found = layer->memberships.count > 0;
    for (size_t e = 0; !found && e < layer->elements.count; e++) {
        found = layer->elements.items[e].group != AFC_NO_GROUP;
    }
    return found;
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
                     int32_t facet, tag_list *tags) {
    if (element.group != AFC_NO_GROUP) {
        *AFC_PUSH(*tags) = (afc_facet_tag){facet, element.group};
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
        *AFC_PUSH(*tags) = (afc_facet_tag){facet, memberships[k].group};
    }
}

/* Elements that are no boundary facet go to `elsewhere`. With `by_entities`, Gmsh's elementary
 * curves or surfaces stand in for the groups. */
static void collect_tags(const afc_draft *draft, const afc_mesh *mesh, const int32_t *new_of_old,
                         bool by_entities, tag_list *on_boundary, tag_list *elsewhere) {
    const afc_draft_layer *layer = &draft->layers[mesh->dim - 1];
    const afc_node_sets facets = index_facets(mesh);
    const int64_t *tag = layer->corners.items;
    for (size_t e = 0; e < layer->elements.count && !draft->scanner->failed; e++) {
        afc_draft_element element = layer->elements.items[e];
        int32_t nodes[AFC_MAX_FACET_NODES] = {0};
        for (int32_t k = 0; k < element.n_corners; k++) {
            const int32_t node = afc_draft_find_node(draft, *tag++, &element);
            nodes[k] = node < 0 ? -1 : new_of_old[node];
        }
        if (by_entities && element.entity > 0) {
            element.group = element.entity;
        }
        const int32_t facet = *afc_node_sets_slot(&facets, nodes, element.n_corners) - 1;
        add_tags(draft->scanner, layer, element, facet, facet < 0 ? elsewhere : on_boundary);
    }
    afc_free(facets.slots);
}

static void warn_of_inner_parts(const char *label, const afc_mesh *mesh, const tag_list *inner) {
    for (size_t k = 0; k < inner->count; k++) {
        const afc_boundary_group *group = afc_mesh_group(mesh, inner->items[k].number);
        if (group && group->number != 0) { /* Medit's 0 is for anything unlabelled */
            afc_warn("%s: part of group %d is not on the boundary; that part is ignored", label,
                     group->number);
            return;
        }
    }
}

/* Cells that touch without sharing their nodes have a boundary between them, which would silently
 * get boundary data. Looks just behind the facets for another cell of the boundary. */
static void warn_of_cracks(const char *label, const afc_mesh *mesh) {
    afc_mesh rim = {.dim = mesh->dim,
                    .points = mesh->points,
                    .cell_start = AFC_NEW(int32_t, mesh->n_facets + 1),
                    .cell_nodes = AFC_NEW(int32_t, (int64_t)mesh->n_facets * AFC_MAX_CELL_NODES)};
    for (int32_t f = 0; f < mesh->n_facets; f++) {
        const int32_t cell = mesh->facets[f].cell;
        if (f == 0 || cell != mesh->facets[f - 1].cell) {
            afc_mesh_add_cell(&rim, afc_cell_nodes(mesh, cell), afc_cell_size(mesh, cell));
        }
    }
    afc_locator *locator = afc_locator_create(&rim);
    for (int32_t f = 0; f < mesh->n_facets; f += mesh->n_facets / MAX_PROBES + 1) {
        const int32_t cell = mesh->facets[f].cell;
        int32_t nodes[AFC_MAX_FACET_NODES];
        const afc_vector p = afc_nodes_centre(mesh, nodes, list_facet(mesh, f, nodes));
        const afc_vector outward = afc_sub(
            p, afc_nodes_centre(mesh, afc_cell_nodes(mesh, cell), afc_cell_size(mesh, cell)));
        afc_vector reference;
        if (afc_locate(locator, afc_add(p, afc_scale(1e-3, outward)), &reference) >= 0) {
            afc_warn("%s: cells touch at (%g, %g, %g) without sharing a side, so there is a "
                     "boundary between them; unless that is a slit, make the mesh conforming",
                     label, p.x, p.y, p.z);
            break;
        }
    }
    afc_locator_free(locator);
    afc_free(rim.cell_start);
    afc_free(rim.cell_nodes);
}

bool afc_draft_mark_boundary(afc_draft *draft, afc_mesh *mesh, const int32_t *new_of_old) {
    afc_scanner *s = draft->scanner;
    afc_draft_layer *layer = &draft->layers[mesh->dim - 1];
    if (layer->memberships.count > 0) {
        qsort(layer->memberships.items, layer->memberships.count, sizeof(afc_membership),
              by_entity);
    }
    const bool grouped = has_groups(layer);
    tag_list on_boundary = {0};
    tag_list elsewhere = {0};
    collect_tags(draft, mesh, new_of_old, !grouped && layer->names.count == 0, &on_boundary,
                 &elsewhere);
    if (!s->failed) {
        afc_mesh_tag_boundary(mesh, on_boundary.items, on_boundary.count);
        for (size_t k = 0; k < layer->names.count; k++) {
            afc_mesh_name_group(mesh, layer->names.items[k].group, layer->names.items[k].name);
        }
        if (!grouped && layer->names.count > 0) {
            afc_warn("%s: boundary groups are named, but no element is in one; Gmsh's -save_all "
                     "does that in format 2.2",
                     s->label);
        }
        warn_of_inner_parts(s->label, mesh, &elsewhere);
        warn_of_cracks(s->label, mesh);
    }
    afc_free(on_boundary.items);
    afc_free(elsewhere.items);
    return !s->failed;
}
