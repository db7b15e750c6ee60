/* From a draft to the cells of a mesh. */
#include "base/memory.h"
#include "mesh/build.h"
#include "mesh/cell.h"
#include "mesh/read/draft.h"
#include "mesh/read/node_sets.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static int by_tag(const void *left, const void *right) {
    const afc_draft_node *a = left;
    const afc_draft_node *b = right;
    return a->tag != b->tag ? (a->tag > b->tag) - (a->tag < b->tag)
                            : (a->place > b->place) - (a->place < b->place);
}

/* The first node whose tag is not above that of the one before, or NULL. */
static const afc_draft_node *out_of_order(const afc_draft *draft) {
    for (size_t k = 1; k < draft->nodes.count; k++) {
        if (draft->nodes.items[k].tag <= draft->nodes.items[k - 1].tag) {
            return &draft->nodes.items[k];
        }
    }
    return NULL;
}

bool afc_draft_sort_nodes(afc_draft *draft) {
    if (out_of_order(draft)) {
        qsort(draft->nodes.items, draft->nodes.count, sizeof(afc_draft_node), by_tag);
    }
    const afc_draft_node *twin = out_of_order(draft);
    return !twin || afc_scan_fail(draft->scanner, twin->place, "node %" PRId64 " is defined twice",
                                  twin->tag);
}

static bool fail_without_cells(afc_scanner *s) {
    return afc_scan_fail(s, NULL,
                         "the file has no triangles, quadrilaterals, tetrahedra or hexahedra, nor "
                         "lines along the x axis only; Gmsh saves only physical groups once there "
                         "is one, so add a Physical Surface (or Physical Volume), and mesh with -2 "
                         "(or -3)");
}

static bool check_size(const afc_draft *draft, const afc_draft_layer *cells) {
    if (cells->elements.count == 0) {
        return fail_without_cells(draft->scanner);
    }
    return (draft->nodes.count <= AFC_MAX_MESH_NODES &&
            cells->elements.count <= AFC_MAX_MESH_CELLS) ||
           afc_scan_fail(draft->scanner, NULL, "the limit is %d nodes and %d cells",
                         AFC_MAX_MESH_NODES, AFC_MAX_MESH_CELLS);
}

static int32_t list_cell(const afc_mesh *mesh, int32_t cell, int32_t *nodes) {
    memcpy(nodes, afc_cell_nodes(mesh, cell), (size_t)afc_cell_size(mesh, cell) * sizeof *nodes);
    return afc_cell_size(mesh, cell);
}

/* Gmsh 2.2 lists a cell once for each physical group; all these elements become one cell. */
static bool add_cells(const afc_draft *draft, afc_draft_layer *layer, afc_mesh *mesh) {
    afc_node_sets seen = afc_node_sets_create(mesh, list_cell, layer->elements.count);
    afc_draft_element *elements = layer->elements.items;
    const int64_t *tag = layer->corners.items;
    for (size_t e = 0; e < layer->elements.count && !draft->scanner->failed; e++) {
        const afc_draft_element element = elements[e];
        int32_t nodes[AFC_MAX_CELL_NODES] = {0};
        for (int32_t k = 0; k < element.n_corners; k++) {
            nodes[k] = afc_draft_find_node(draft, *tag++, &element);
        }
        if (mesh->dim == 3 && element.n_corners != elements[0].n_corners) {
            afc_scan_fail(draft->scanner, element.place,
                          "the mesh has both tetrahedra and hexahedra, whose sides cannot match");
        }
        int32_t *slot = afc_node_sets_slot(&seen, nodes, element.n_corners);
        if (*slot == 0) {
            afc_mesh_add_cell(mesh, nodes, element.n_corners);
            *slot = mesh->n_cells;
        }
        elements[e].cell = *slot - 1;
    }
    afc_free(seen.slots);
    return !draft->scanner->failed;
}

/* Puts a mesh that is parallel to the x axis onto it. Other lines are the outline of a surface that
 * was not saved. */
static bool straighten(afc_scanner *s, afc_mesh *mesh) {
    const afc_box box = afc_mesh_box(mesh);
    const afc_vector size = afc_sub(box.high, box.low);
    for (int32_t node = 0; node < mesh->n_nodes; node++) {
        mesh->points[node].y = mesh->points[node].z = 0;
    }
    return hypot(size.y, size.z) <= 1e-10 * size.x || fail_without_cells(s);
}

/* Puts a mesh that is parallel to a coordinate plane into the plane z = 0. */
static bool flatten(afc_scanner *s, afc_mesh *mesh) {
    const afc_box box = afc_mesh_box(mesh);
    const afc_vector size = afc_sub(box.high, box.low);
    const double noise = 1e-10 * afc_length(size);
    const int normal = size.z <= noise ? 2 : size.y <= noise ? 1 : size.x <= noise ? 0 : -1;
    if (normal < 0) {
        return afc_scan_fail(
            s, NULL,
            "the cells form a surface in space, with z from %g to %g; put a plane "
            "mesh in z = 0, and for a solid add a Physical Volume and mesh with -3",
            box.low.z, box.high.z);
    }
    if (normal < 2) {
        afc_warn("%s: the mesh is in a plane %c = constant; its %c and z are read as x and y",
                 s->label, "xy"[normal], "yx"[normal]);
    }
    for (afc_vector *p = mesh->points; p < mesh->points + mesh->n_nodes; p++) {
        *p = (afc_vector){normal == 0 ? p->y : p->x, normal == 2 ? p->y : p->z, 0};
    }
    return true;
}

static bool complete(afc_scanner *s, const afc_draft_layer *cells, afc_mesh *mesh) {
    int32_t bad_cell = 0;
    afc_error cause;
    if (afc_mesh_complete(mesh, &bad_cell, &cause)) {
        return true;
    }
    const afc_draft_element *element = cells->elements.items;
    while (element->cell != bad_cell) {
        element++;
    }
    return afc_scan_fail(s, element->place, "%s", cause.message);
}

static void note_translations(const afc_draft *draft, afc_mesh *mesh, const int32_t *new_of_old) {
    const afc_draft_layer *sides = &draft->layers[mesh->dim - 1];
    for (size_t k = 0; k < sides->partners.count; k++) {
        const int32_t image = afc_draft_node_tagged(draft, sides->partners.items[k].image);
        const int32_t source = afc_draft_node_tagged(draft, sides->partners.items[k].source);
        if (image < 0 || source < 0 || new_of_old[image] < 0 || new_of_old[source] < 0) {
            continue;
        }
        const afc_vector shift = afc_mesh_offset(mesh, new_of_old[source], new_of_old[image]);
        bool is_new = mesh->n_translations < AFC_MAX_TRANSLATIONS;
        for (int32_t l = 0; is_new && l < mesh->n_translations; l++) {
            is_new = afc_length(afc_sub(shift, mesh->translations[l])) > 1e-8 * afc_length(shift);
        }
        if (is_new) {
            mesh->translations[mesh->n_translations++] = shift;
        }
    }
}

afc_mesh *afc_draft_finish(afc_draft *draft) {
    afc_scanner *s = draft->scanner;
    int32_t dim = 3;
    while (dim > 1 && draft->layers[dim].elements.count == 0) {
        dim--;
    }
    afc_draft_layer *cells = &draft->layers[dim];
    if (s->failed || !check_size(draft, cells) || !afc_draft_sort_nodes(draft)) {
        return NULL;
    }
    afc_mesh *mesh =
        afc_mesh_allocate(dim, (int32_t)draft->nodes.count, (int32_t)cells->elements.count,
                          (int32_t)((cells->corners.count - 1) / cells->elements.count + 1));
    for (int32_t node = 0; node < mesh->n_nodes; node++) {
        mesh->points[node] = draft->nodes.items[node].point;
    }
    const int32_t *new_of_old =
        add_cells(draft, cells, mesh) ? afc_mesh_drop_unused_nodes(mesh) : NULL;
    const bool ok = new_of_old && (dim == 3 || (dim == 2 ? flatten : straighten)(s, mesh)) &&
                    complete(s, cells, mesh) && afc_draft_make_groups(draft, mesh, new_of_old);
    if (ok) {
        note_translations(draft, mesh, new_of_old);
        afc_warn_of_cracks(s->label, mesh);
    }
    afc_free(new_of_old);
    if (!ok) {
        afc_mesh_free(mesh);
        return NULL;
    }
    if (cells->higher_order) {
        afc_warn("%s: cells of second or higher order are read by their corners", s->label);
    }
    return mesh;
}
