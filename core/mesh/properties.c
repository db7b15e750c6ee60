#include "mesh/properties.h"

#include "base/threads.h"
#include "mesh/cell.h"
#include "mesh/topology.h"

static const double TOLERANCE = 1e-9;

/* Of the angle between the half planes through a and b that meet in `hinge`. */
static double cotangent(afc_vector hinge, afc_vector a, afc_vector b) {
    const afc_vector normal_a = afc_cross(hinge, a);
    return afc_dot(normal_a, afc_cross(hinge, b)) /
           (afc_length(hinge) * fabs(afc_dot(normal_a, b)));
}

/* The cotangent falls from 0 to 180 degrees, and is accurate at both ends. */
static double degrees(double cot) { return atan2(1, cot) * 180 / M_PI; }

typedef struct range {
    double low, high;
} range;

static range unite(range a, range b) {
    return (range){b.low < a.low ? b.low : a.low, b.high > a.high ? b.high : a.high};
}

#pragma omp declare reduction(unite:range                                                          \
                              : omp_out = unite(omp_out, omp_in)) initializer(omp_priv = omp_orig)

static void include(range *r, double value) { *r = unite(*r, (range){value, value}); }

static range plane_cotangents(const afc_mesh *mesh, const int32_t *nodes, int32_t size) {
    range cotangents = {INFINITY, -INFINITY};
    afc_vector in = afc_sub(mesh->points[nodes[0]], mesh->points[nodes[size - 1]]);
    for (int32_t k = 0; k < size; k++) {
        const afc_vector out =
            afc_sub(mesh->points[nodes[k + 1 < size ? k + 1 : 0]], mesh->points[nodes[k]]);
        include(&cotangents, -afc_dot(in, out) / fabs(afc_cross(in, out).z));
        in = out;
    }
    return cotangents;
}

static range cell_cotangents(const afc_mesh *mesh, int32_t cell) {
    mesh = afc_open_mesh(mesh);
    const afc_cell_shape *shape = afc_shape_of(mesh, cell);
    const int32_t *nodes = afc_cell_nodes(mesh, cell);
    if (mesh->dim == 1) {
        return (range){INFINITY, INFINITY};
    }
    if (mesh->dim == 2) {
        return plane_cotangents(mesh, nodes, shape->n_nodes);
    }
    range cotangents = {INFINITY, -INFINITY};
    for (int32_t corner = 0; corner < shape->n_nodes; corner++) {
        const uint8_t *frame = shape->frames[corner];
        afc_vector arm[3];
        for (int32_t k = 0; k < 3; k++) {
            arm[k] = afc_sub(mesh->points[nodes[frame[k]]], mesh->points[nodes[corner]]);
        }
        for (int32_t k = 0; k < 3; k++) {
            /* A tetrahedron's angle is the same at both ends of the edge. */
            if (shape != &afc_cell_shapes[AFC_TETRAHEDRON] || frame[k] > corner) {
                include(&cotangents, cotangent(arm[k], arm[(k + 1) % 3], arm[(k + 2) % 3]));
            }
        }
    }
    return cotangents;
}

typedef struct survey {
    const afc_mesh *mesh;
    afc_mesh_properties *found;
} survey;

/* The nodes of the simplex that are not ends of the edge; the same one twice in a triangle. */
static void opposite_nodes(const afc_mesh *mesh, afc_incidence edge, int32_t opposite[2]) {
    const int32_t *nodes = afc_cell_nodes(mesh, edge.cell);
    if (mesh->dim == 2) {
        opposite[0] = opposite[1] = nodes[(edge.local + 2) % 3];
        return;
    }
    const uint8_t *ends = afc_cell_shapes[AFC_TETRAHEDRON].edges[5 - edge.local];
    opposite[0] = nodes[ends[0]];
    opposite[1] = nodes[ends[1]];
}

/* The sum of the survey's (2.7). */
static bool judge_edge(void *data, const afc_incidence *cells, int32_t count) {
    const survey *s = data;
    const afc_mesh *mesh = s->mesh;
    int32_t ends[AFC_MAX_FACET_NODES];
    afc_entity_nodes(mesh, AFC_EDGES, cells->cell, cells->local, ends);
    double sum = 0;
    double scale = 0;
    int32_t unpaired = 0; /* around an inner edge, two tetrahedra have each opposite node */
    for (int32_t k = 0; k < count; k++) {
        int32_t opposite[2];
        opposite_nodes(mesh, cells[k], opposite);
        const int32_t apex = opposite[0];
        const afc_vector hinge =
            mesh->dim == 2 ? (afc_vector){0, 0, 1} : afc_mesh_offset(mesh, apex, opposite[1]);
        const double cot = cotangent(hinge, afc_mesh_offset(mesh, apex, ends[0]),
                                     afc_mesh_offset(mesh, apex, ends[1]));
        sum += afc_length(hinge) * cot;
        scale += afc_length(hinge) * (1 + fabs(cot));
        unpaired ^= opposite[0] ^ opposite[1];
    }
    const bool holds = sum >= -TOLERANCE * scale;
    if (count > 1 && unpaired == 0) {
        s->found->xu_zikatanov &= holds;
        s->found->average_acute &= sum > TOLERANCE * scale;
    } else {
        s->found->xu_zikatanov_on_boundary &= holds;
    }
    /* A weakly acute mesh meets the criterion, so only average acuteness is in question. */
    return s->found->weakly_acute ? s->found->average_acute : s->found->xu_zikatanov;
}

/* Stops at a side where one tetrahedron's circumsphere holds the other's fourth node. */
static bool is_delaunay_side(void *data, const afc_incidence *cells, int32_t count) {
    if (count == 1) {
        return true;
    }
    const afc_mesh *mesh = ((const survey *)data)->mesh;
    const int32_t *nodes = afc_cell_nodes(mesh, cells[0].cell);
    const int32_t shared = nodes[(cells[0].local + 1) % 4];
    const afc_vector apex =
        afc_mesh_offset(mesh, shared, afc_cell_nodes(mesh, cells[1].cell)[cells[1].local]);
    afc_vector v[4];
    for (int32_t k = 0; k < 4; k++) {
        v[k] = afc_sub(afc_mesh_offset(mesh, shared, nodes[k]), apex);
    }
    /* The apex's power: its barycentric coordinates weight the corners' squared distances. */
    double inside = 0;
    double scale = 0;
    for (int32_t k = 0; k < 4; k++) {
        const uint8_t *side = afc_cell_shapes[AFC_TETRAHEDRON].sides[k];
        const double term =
            afc_dot(v[k], v[k]) * afc_dot(v[side[0]], afc_cross(v[side[1]], v[side[2]]));
        inside += term;
        scale += fabs(term);
    }
    return inside <= TOLERANCE * scale;
}

static void examine_simplices(const afc_mesh *mesh, double least_cotangent,
                              afc_mesh_properties *found) {
    survey s = {mesh, found};
    found->weakly_acute = least_cotangent >= -TOLERANCE;
    found->strictly_acute = least_cotangent > TOLERANCE;
    found->xu_zikatanov = found->xu_zikatanov_on_boundary = true;
    found->average_acute = mesh->dim == 2;
    if (!found->weakly_acute || (found->average_acute && !found->strictly_acute)) {
        afc_mesh_visit(mesh, AFC_EDGES, judge_edge, &s);
    }
    found->xu_zikatanov_on_boundary &= found->xu_zikatanov;
    found->delaunay =
        mesh->dim < 3 ? found->xu_zikatanov : afc_mesh_visit(mesh, AFC_SIDES, is_delaunay_side, &s);
}

afc_mesh_properties afc_mesh_examine(const afc_mesh *mesh) {
    range cotangents = {INFINITY, -INFINITY};
    range diameters = cotangents;
#pragma omp parallel for num_threads(afc_threads_for(mesh->n_cells))                               \
    reduction(unite                                                                                \
              : cotangents, diameters)
    for (int32_t cell = 0; cell < mesh->n_cells; cell++) {
        cotangents = unite(cotangents, cell_cotangents(mesh, cell));
        include(&diameters, afc_cell_diameter(mesh, cell));
    }
    afc_mesh_properties found = {.min_angle = degrees(cotangents.high),
                                 .max_angle = degrees(cotangents.low),
                                 .min_diameter = diameters.low,
                                 .max_diameter = diameters.high,
                                 .symmetric_patches = afc_mesh_has_symmetric_patches(mesh),
                                 .simplicial = afc_are_simplices(mesh->cell_types)};
    if (found.simplicial) {
        examine_simplices(mesh, cotangents.low, &found);
    }
    return found;
}
