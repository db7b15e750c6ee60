#include "search/trial/specimen.h"

#include "afcbench/plugin/graph.h"
#include "base/memory.h"
#include "fem/rows.h"
#include "mesh/build.h"
#include "mesh/cell.h"

#include <stdarg.h>
#include <stdio.h>

const char *const afc_marked_kinds[] = {"neumann", "robin", "inflow", "periodic", NULL};
const char *const afc_speed_kinds[] = {"unused", "nodal", "per cell", NULL};

afc_phrase afc_phrase_of(const char *format, ...) {
    afc_phrase phrase;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(phrase.text, sizeof phrase.text, format, arguments);
    va_end(arguments);
    return phrase;
}

void afc_specimen_set_mesh(afc_specimen *specimen, afc_mesh *mesh) {
    specimen->mesh = mesh;
    specimen->is_marked = AFC_NEW(uint8_t, mesh->n_nodes);
    specimen->speed = AFC_NEW(double, mesh->n_nodes);
    specimen->u = AFC_NEW(double, mesh->n_nodes + AFC_LANES);
    specimen->v = AFC_NEW(double, mesh->n_nodes + AFC_LANES);
    specimen->previous = AFC_NEW(double, mesh->n_nodes + AFC_LANES);
}

void afc_specimen_free(afc_specimen *specimen) {
    afc_mesh_free(specimen->mesh);
    afc_free(specimen->is_marked);
    afc_free(specimen->speed);
    afc_free(specimen->u);
    afc_free(specimen->v);
    afc_free(specimen->previous);
    json_decref(specimen->given);
    *specimen = (afc_specimen){0};
}

/* The distance of the furthest node from the side. A sheared cell can be thin without a short edge.
 */
static double height_over(const afc_mesh *mesh, int32_t cell, int32_t side) {
    const afc_vector normal = afc_side_normal(mesh, cell, side),
                     base = afc_side_centre(mesh, cell, side);
    double height = 0;
    for (int32_t k = 0; k < afc_cell_size(mesh, cell); k++) {
        height = fmax(height,
                      afc_dot(normal, afc_sub(base, mesh->points[afc_cell_nodes(mesh, cell)[k]])));
    }
    return height;
}

double afc_least_height(const afc_mesh *mesh) {
    double least = HUGE_VAL;
    for (int32_t cell = 0; cell < mesh->n_cells; cell++) {
        for (int32_t side = 0; side < afc_shape_of(mesh, cell)->n_sides; side++) {
            least = fmin(least, height_over(mesh, cell, side));
        }
    }
    return least;
}

double afc_error_of_shapes(const afc_mesh *mesh) {
    const afc_box box = afc_mesh_box(mesh);
    return AFC_ROUND_OFF * fmax(afc_length(box.low), afc_length(box.high)) / afc_least_height(mesh);
}

static afc_mesh *complete(afc_mesh *mesh) {
    afc_error error;
    if (mesh->n_cells == 0 || !afc_mesh_complete(mesh, NULL, &error)) {
        afc_mesh_free(mesh);
        return NULL;
    }
    return mesh;
}

afc_mesh *afc_mesh_part(const afc_mesh *mesh, const uint8_t *keep, int32_t **new_of_old) {
    afc_mesh *part = afc_mesh_allocate(mesh->dim, mesh->n_nodes, mesh->n_cells, AFC_MAX_CELL_NODES);
    for (int32_t i = 0; i < mesh->n_nodes; i++) {
        part->points[i] = mesh->points[i];
    }
    for (int32_t cell = 0; cell < mesh->n_cells; cell++) {
        if (!keep || keep[cell]) {
            afc_mesh_add_cell(part, afc_cell_nodes(mesh, cell), afc_cell_size(mesh, cell));
        }
    }
    int32_t *places = afc_mesh_drop_unused_nodes(part);
    if (new_of_old) {
        *new_of_old = places;
    } else {
        afc_free(places);
    }
    return complete(part);
}

void afc_mesh_grow_part(const afc_mesh *mesh, uint8_t *reached, uint8_t *keep) {
    for (int32_t cell = 0; cell < mesh->n_cells; cell++) {
        for (int32_t k = 0; k < afc_cell_size(mesh, cell); k++) {
            keep[cell] |= reached[afc_cell_nodes(mesh, cell)[k]];
        }
    }
    for (int32_t cell = 0; cell < mesh->n_cells; cell++) {
        for (int32_t k = 0; keep[cell] && k < afc_cell_size(mesh, cell); k++) {
            reached[afc_cell_nodes(mesh, cell)[k]] = true;
        }
    }
}

/* Makes `to` from `from`, on a mesh in which node i is new_of_old[i], or is gone if that is -1. */
static bool carry_over(const afc_specimen *from, afc_mesh *mesh, const int32_t *new_of_old,
                       afc_specimen *to) {
    if (!mesh) {
        return false;
    }
    *to = *from;
    to->given = NULL;
    afc_specimen_set_mesh(to, mesh);
    for (int32_t i = 0; i < from->mesh->n_nodes; i++) {
        if (new_of_old[i] >= 0) {
            to->is_marked[new_of_old[i]] = from->is_marked[i];
            to->speed[new_of_old[i]] = from->speed[i];
            to->u[new_of_old[i]] = from->u[i];
            to->v[new_of_old[i]] = from->v[i];
            to->previous[new_of_old[i]] = from->previous[i];
        }
    }
    return true;
}

bool afc_specimen_part(const afc_specimen *whole, const uint8_t *keep, afc_specimen *part) {
    int32_t *new_of_old = NULL;
    afc_mesh *mesh = afc_mesh_part(whole->mesh, keep, &new_of_old);
    const bool made = carry_over(whole, mesh, new_of_old, part);
    if (made && !keep) {
        part->given = json_incref(whole->given);
    }
    afc_free(new_of_old);
    return made;
}

/* The node that takes place k when a cell is turned. A hexahedron turns about its third axis. */
static int32_t turned_place(int32_t size, int32_t k) {
    return size == 8 ? k / 4 * 4 + (k + 1) % 4 : (k + 1) % size;
}

bool afc_specimen_renumber(const afc_specimen *specimen, const int32_t *new_of_old, bool turn_cells,
                           afc_specimen *copy) {
    const afc_mesh *old = specimen->mesh;
    afc_mesh *mesh = afc_mesh_allocate(old->dim, old->n_nodes, old->n_cells, AFC_MAX_CELL_NODES);
    for (int32_t i = 0; i < old->n_nodes; i++) {
        mesh->points[new_of_old[i]] = old->points[i];
    }
    for (int32_t cell = old->n_cells - 1; cell >= 0; cell--) {
        const int32_t size = afc_cell_size(old, cell);
        int32_t nodes[AFC_MAX_CELL_NODES];
        for (int32_t k = 0; k < size; k++) {
            nodes[k] =
                new_of_old[afc_cell_nodes(old, cell)[turn_cells ? turned_place(size, k) : k]];
        }
        afc_mesh_add_cell(mesh, nodes, size);
    }
    return carry_over(specimen, complete(mesh), new_of_old, copy);
}
