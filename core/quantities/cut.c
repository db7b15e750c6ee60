#include "quantities/cut.h"

#include "base/memory.h"
#include "fem/element.h"
#include "mesh/cell.h"
#include "mesh/locate.h"

#include <stdlib.h>

/* Along a line, u is curved in a quadrilateral or a hexahedron. */
enum { CURVED_INTERVALS = 16 };

/* Cells are widened by this, relative to the coordinates, so that a segment along their sides or
 * along the boundary stays inside them. */
static const double round_off = 1e-13;

/* The points from + t (to - from) with begin <= t <= end. */
typedef struct piece {
    double begin, end;
    int32_t cell;
} piece;

typedef struct segment {
    afc_vector from, to;
    double margin;
} segment;

/* Keeps the part that lies behind the side's plane. That of a warped side passes through its
 * outermost node, so that neighbours overlap and leave no gap. */
static void clip(const afc_mesh *mesh, const segment *line, int32_t side, piece *part) {
    int32_t node[AFC_MAX_FACET_NODES];
    const int32_t count = afc_side_nodes(mesh, part->cell, side, node);
    const afc_vector normal = afc_side_normal(mesh, part->cell, side);
    const afc_vector anchor = mesh->points[node[0]];
    double warp = 0;
    for (int32_t k = 1; k < count; k++) {
        warp = fmax(warp, afc_dot(normal, afc_sub(mesh->points[node[k]], anchor)));
    }
    const double room = afc_dot(normal, afc_sub(anchor, line->from)) + warp + line->margin;
    const double rate = afc_dot(normal, afc_sub(line->to, line->from));
    if (rate > 0) {
        part->end = fmin(part->end, room / rate);
    } else if (rate < 0) {
        part->begin = fmax(part->begin, room / rate);
    } else if (room < 0) {
        part->end = -INFINITY;
    }
}

/* One bit for each side of the segment's bounding box that the point lies beyond. */
static uint8_t outcode(const segment *line, afc_vector point) {
    const afc_vector a = afc_sub(point, line->from);
    const afc_vector b = afc_sub(point, line->to);
    const double m = line->margin;
    return (uint8_t)((a.x > m && b.x > m) | (a.x < -m && b.x < -m) << 1 |
                     (a.y > m && b.y > m) << 2 | (a.y < -m && b.y < -m) << 3 |
                     (a.z > m && b.z > m) << 4 | (a.z < -m && b.z < -m) << 5);
}

static bool may_meet(const afc_mesh *mesh, const uint8_t *outcodes, int32_t cell) {
    uint8_t common = UINT8_MAX;
    for (int32_t k = 0; k < afc_cell_size(mesh, cell); k++) {
        common &= outcodes[afc_cell_nodes(mesh, cell)[k]];
    }
    return common == 0;
}

static int by_begin(const void *left, const void *right) {
    const piece *a = left;
    const piece *b = right;
    return a->begin != b->begin ? (a->begin > b->begin ? 1 : -1) : a->cell - b->cell;
}

static piece *find_pieces(const afc_mesh *mesh, const segment *line, size_t *count) {
    uint8_t *outcodes = AFC_NEW(uint8_t, mesh->n_nodes);
    for (int32_t i = 0; i < mesh->n_nodes; i++) {
        outcodes[i] = outcode(line, mesh->points[i]);
    }
    piece *pieces = NULL;
    size_t capacity = 0;
    *count = 0;
    for (int32_t cell = 0; cell < mesh->n_cells; cell++) {
        if (!may_meet(mesh, outcodes, cell)) {
            continue;
        }
        piece part = {0, 1, cell};
        for (int32_t side = 0; side < afc_shape_of(mesh, cell)->n_sides && part.begin <= part.end;
             side++) {
            clip(mesh, line, side, &part);
        }
        if (part.begin <= part.end) {
            AFC_RESERVE(pieces, capacity, *count + 1);
            pieces[(*count)++] = part;
        }
    }
    afc_free(outcodes);
    if (pieces) {
        qsort(pieces, *count, sizeof *pieces, by_begin);
    }
    return pieces;
}

/* Just outside the cell a basis function is negative. Leaving it out keeps u within its range. */
static double value_in(const afc_mesh *mesh, const double *u, int32_t cell, afc_vector point) {
    double basis[AFC_MAX_CELL_NODES];
    const int32_t count = afc_basis_values(afc_cell_type_of(mesh, cell),
                                           afc_reference_point(mesh, cell, point), basis);
    double sum = 0;
    double weight = 0;
    for (int32_t k = 0; k < count; k++) {
        sum += fmax(0, basis[k]) * u[afc_cell_nodes(mesh, cell)[k]];
        weight += fmax(0, basis[k]);
    }
    return sum / weight;
}

afc_profile afc_cut(const afc_mesh *mesh, const double *u, afc_vector from, afc_vector to) {
    const segment line = {from, to, round_off * fmax(afc_length(from), afc_length(to))};
    const afc_vector along = afc_sub(to, from);
    const double length = afc_length(along);
    size_t n_pieces = 0;
    piece *pieces = find_pieces(mesh, &line, &n_pieces);
    const int intervals = afc_are_simplices(mesh->cell_types) ? 1 : CURVED_INTERVALS;
    afc_profile cut = afc_profile_create(n_pieces * (size_t)(intervals + 2));
    double reached = -1;
    for (const piece *part = pieces; part && part < pieces + n_pieces; part++) {
        if (part->end <= reached) {
            continue;
        }
        const bool joined = part->begin <= reached;
        if (!joined && cut.count > 0) {
            afc_profile_add(&cut, length * (reached + part->begin) / 2, NAN);
        }
        const double begin = fmax(part->begin, reached);
        for (int k = joined; k <= intervals; k++) {
            const double t = begin + (part->end - begin) * k / intervals;
            afc_profile_add(&cut, length * t,
                            value_in(mesh, u, part->cell, afc_add(from, afc_scale(t, along))));
        }
        reached = part->end;
    }
    afc_free(pieces);
    return cut;
}
