#include "mesh/locate.h"

#include "base/memory.h"
#include "base/random.h"
#include "mesh/cell.h"

#include <float.h>
#include <string.h>

enum { LEAF_CELLS = 8, MAX_DEPTH = 32, NEWTON_STEPS = 40 };

/* How far a point may be outside the reference cell. */
static const double SLACK = 1e-9;
/* From this depth on no other cell holds it. */
static const double WELL_INSIDE = 1e-6;

/* Coordinates of v in the basis of the three columns. */
static afc_vector solve(const afc_vector column[3], afc_vector v) {
    const afc_vector normal = afc_cross(column[0], column[1]);
    const afc_vector scaled = {afc_dot(v, afc_cross(column[1], column[2])),
                               afc_dot(v, afc_cross(column[2], column[0])), afc_dot(v, normal)};
    return afc_scale(1 / afc_dot(normal, column[2]), scaled);
}

static afc_vector mix(afc_vector from, afc_vector to, double t) {
    return afc_add(from, afc_scale(t, afc_sub(to, from)));
}

/* The trilinear map of the corners x at r, and its Jacobian's columns. */
static afc_vector map_box(const afc_vector *x, afc_vector r, afc_vector column[3]) {
    afc_vector level[2];
    afc_vector along_x[2];
    afc_vector along_y[2];
    for (int k = 0; k < 2; k++, x += 4) {
        const afc_vector near = mix(x[0], x[1], r.x);
        const afc_vector far = mix(x[3], x[2], r.x);
        level[k] = mix(near, far, r.y);
        along_x[k] = mix(afc_sub(x[1], x[0]), afc_sub(x[2], x[3]), r.y);
        along_y[k] = afc_sub(far, near);
    }
    column[0] = mix(along_x[0], along_x[1], r.z);
    column[1] = mix(along_y[0], along_y[1], r.z);
    column[2] = afc_sub(level[1], level[0]);
    return mix(level[0], level[1], r.z);
}

/* Newton's method. For a point outside the cell it may not converge; the result is then outside
 * the reference cell too. */
static afc_vector invert_box(const afc_vector *x, afc_vector target) {
    afc_vector r = {0.5, 0.5, 0.5};
    double change = INFINITY;
    for (int k = 0; k < NEWTON_STEPS && change > 1e-12; k++) {
        afc_vector column[3];
        const afc_vector miss = afc_sub(target, map_box(x, r, column));
        const afc_vector step = solve(column, miss);
        change = afc_length(step);
        if (!isfinite(change)) {
            /* A straight angle makes the map singular at that corner. */
            change = afc_length(miss) == 0 ? 0 : INFINITY;
            break;
        }
        r = afc_add(r, step);
    }
    return change < 1e-5 ? r : (afc_vector){-1, -1, -1};
}

/* The corners as offsets from the first. A cell gets a size of 1 along the axes that it lacks. */
static afc_vector corners_of(const afc_mesh *mesh, int32_t cell, afc_vector x[AFC_MAX_CELL_NODES]) {
    mesh = afc_open_mesh(mesh);
    const int32_t *nodes = afc_cell_nodes(mesh, cell);
    const afc_vector origin = mesh->points[nodes[0]];
    x[2] = (afc_vector){0, 1, 0};
    x[3] = (afc_vector){0, 0, 1};
    for (int32_t k = 0; k < afc_cell_size(mesh, cell); k++) {
        x[k] = afc_sub(mesh->points[nodes[k]], origin);
    }
    for (int32_t k = 0; afc_cell_type_of(mesh, cell) == AFC_QUADRILATERAL && k < 4; k++) {
        x[4 + k] = (afc_vector){x[k].x, x[k].y, 1};
    }
    return origin;
}

static bool is_simplex(const afc_mesh *mesh, int32_t cell) {
    return afc_cell_size(mesh, cell) == mesh->dim + 1;
}

afc_vector afc_reference_point(const afc_mesh *mesh, int32_t cell, afc_vector point) {
    afc_vector x[AFC_MAX_CELL_NODES] = {{0}};
    const afc_vector target = afc_sub(point, corners_of(mesh, cell, x));
    const afc_vector r = is_simplex(mesh, cell) ? solve(x + 1, target) : invert_box(x, target);
    return (afc_vector){r.x, mesh->dim > 1 ? r.y : 0, mesh->dim > 2 ? r.z : 0};
}

/* The map of the corners x from the reference cell, and its Jacobian's columns. */
static afc_vector map_cell(bool simplex, const afc_vector *x, afc_vector r, afc_vector column[3]) {
    if (!simplex) {
        return map_box(x, r, column);
    }
    memcpy(column, x + 1, 3 * sizeof *x);
    return afc_add(afc_add(afc_scale(r.x, x[1]), afc_scale(r.y, x[2])), afc_scale(r.z, x[3]));
}

/* The values go through the cell's map as if they were coordinates. */
double afc_interpolate(const afc_mesh *mesh, afc_location place, const double *values,
                       size_t stride, afc_vector *gradient) {
    const int32_t *nodes = afc_cell_nodes(mesh, place.cell);
    const int32_t size = afc_cell_size(mesh, place.cell);
    const bool simplex = is_simplex(mesh, place.cell);
    const double first = values[(size_t)nodes[0] * stride];
    afc_vector rise[AFC_MAX_CELL_NODES] = {{0}};
    for (int32_t k = 1; k < (simplex ? size : AFC_MAX_CELL_NODES); k++) {
        rise[k].x = values[(size_t)nodes[k % size] * stride] - first;
    }
    afc_vector slope[3];
    const double value = first + map_cell(simplex, rise, place.reference, slope).x;
    if (gradient) {
        afc_vector x[AFC_MAX_CELL_NODES] = {{0}};
        afc_vector c[3];
        corners_of(mesh, place.cell, x);
        map_cell(simplex, x, place.reference, c);
        const afc_vector rows[3] = {
            {c[0].x, c[1].x, c[2].x}, {c[0].y, c[1].y, c[2].y}, {c[0].z, c[1].z, c[2].z}};
        *gradient = solve(rows, (afc_vector){slope[0].x, slope[1].x, slope[2].x});
    }
    return value;
}

/* How far a point is inside the reference cell; negative outside. */
static double depth_of(const afc_mesh *mesh, int32_t cell, afc_vector r) {
    const double top = is_simplex(mesh, cell) ? r.x + r.y + r.z : fmax(fmax(r.x, r.y), r.z);
    const double bottom = fmin(r.x, fmin(mesh->dim > 1 ? r.y : 1, mesh->dim > 2 ? r.z : 1));
    return fmin(bottom, 1 - top);
}

/* A complete binary tree of boxes. Branch k has the children 2k and 2k + 1, which halve its range
 * of `cells`. */
struct afc_locator {
    const afc_mesh *mesh;
    int32_t *cells;
    afc_box *boxes;
};

typedef struct branch {
    int32_t index, begin, end;
} branch;

typedef struct item {
    afc_vector centre;
    int32_t cell;
} item;

static bool is_leaf(branch b) { return b.end - b.begin <= LEAF_CELLS; }

static branch half_of(branch b, int32_t which) {
    const int32_t middle = b.begin + (b.end - b.begin) / 2;
    return (branch){2 * b.index + which, which ? middle : b.begin, which ? b.end : middle};
}

static double along(afc_vector v, int axis) { return axis == 0 ? v.x : axis == 1 ? v.y : v.z; }

static int widest_axis(const item *items, branch b) {
    afc_box box = {items[b.begin].centre, items[b.begin].centre};
    for (int32_t k = b.begin; k < b.end; k++) {
        afc_box_include(&box, items[k].centre);
    }
    const afc_vector size = afc_sub(box.high, box.low);
    return size.x >= size.y && size.x >= size.z ? 0 : size.y >= size.z ? 1 : 2;
}

/* Quickselect, which leaves the lower half of the items first. */
static void split_at_median(item *items, branch b) {
    const int axis = widest_axis(items, b);
    const int32_t middle = half_of(b, 1).begin;
    afc_random random = {(uint64_t)b.index};
    int32_t first = b.begin;
    int32_t last = b.end - 1;
    while (first < last) {
        const double pivot =
            along(items[first + afc_random_below(&random, last - first + 1)].centre, axis);
        int32_t i = first;
        int32_t j = last;
        while (i <= j) {
            while (along(items[i].centre, axis) < pivot) {
                i++;
            }
            while (along(items[j].centre, axis) > pivot) {
                j--;
            }
            if (i <= j) {
                const item swapped = items[i];
                items[i++] = items[j];
                items[j--] = swapped;
            }
        }
        first = j < middle ? i : first;
        last = middle < i ? j : last;
    }
}

/* The round-off in a point's coordinates. */
static afc_vector noise_at(afc_vector p) {
    return afc_scale(4 * DBL_EPSILON, (afc_vector){fabs(p.x), fabs(p.y), fabs(p.z)});
}

static afc_box widened_box(const afc_mesh *mesh, int32_t cell) {
    const afc_box box = afc_cell_box(mesh, cell);
    const afc_vector margin =
        afc_add(afc_scale(SLACK, afc_sub(box.high, box.low)), noise_at(box.low));
    return (afc_box){afc_sub(box.low, margin), afc_add(box.high, margin)};
}

static afc_box join(afc_box a, afc_box b) {
    afc_box_include(&a, b.low);
    afc_box_include(&a, b.high);
    return a;
}

static afc_box build(afc_locator *locator, item *items, branch b) {
    afc_box box = widened_box(locator->mesh, items[b.begin].cell);
    if (is_leaf(b)) {
        for (int32_t k = b.begin; k < b.end; k++) {
            locator->cells[k] = items[k].cell;
            box = join(box, widened_box(locator->mesh, items[k].cell));
        }
    } else {
        split_at_median(items, b);
        box = join(build(locator, items, half_of(b, 0)), build(locator, items, half_of(b, 1)));
    }
    locator->boxes[b.index] = box;
    return box;
}

afc_locator *afc_locator_create(const afc_mesh *mesh) {
    int64_t n_leaves = 1;
    while (n_leaves * LEAF_CELLS < mesh->n_cells) {
        n_leaves *= 2;
    }
    afc_locator *locator = AFC_NEW(afc_locator, 1);
    *locator = (afc_locator){mesh, AFC_NEW(int32_t, mesh->n_cells), AFC_NEW(afc_box, 2 * n_leaves)};
    item *items = AFC_NEW(item, mesh->n_cells);
    for (int32_t cell = 0; cell < mesh->n_cells; cell++) {
        items[cell] = (item){afc_cell_centre(mesh, cell), cell};
    }
    build(locator, items, (branch){1, 0, mesh->n_cells});
    afc_free(items);
    return locator;
}

void afc_locator_free(afc_locator *locator) {
    if (locator) {
        afc_free(locator->cells);
        afc_free(locator->boxes);
        afc_free(locator);
    }
}

static bool in_box(afc_box box, afc_vector p) {
    return p.x >= box.low.x && p.x <= box.high.x && p.y >= box.low.y && p.y <= box.high.y &&
           p.z >= box.low.z && p.z <= box.high.z;
}

static bool in_cell(const afc_mesh *mesh, int32_t cell, afc_vector point, afc_vector *reference) {
    const afc_box box = widened_box(mesh, cell);
    if (!in_box(box, point)) {
        return false;
    }
    *reference = afc_reference_point(mesh, cell, point);
    const afc_vector noise = noise_at(point);
    const afc_vector size = afc_sub(box.high, box.low);
    const double slack = SLACK + noise.x / size.x + (mesh->dim > 1 ? noise.y / size.y : 0) +
                         (mesh->dim > 2 ? noise.z / size.z : 0);
    return depth_of(mesh, cell, *reference) >= -slack;
}

/* Lists up to `limit` cells that hold the point. */
static int32_t find_cells(const afc_locator *locator, afc_vector point, int32_t limit,
                          afc_location *found) {
    branch pending[MAX_DEPTH] = {{1, 0, locator->mesh->n_cells}};
    int32_t n_found = 0;
    for (int count = 1; count > 0 && n_found < limit;) {
        const branch b = pending[--count];
        if (!in_box(locator->boxes[b.index], point)) {
            continue;
        }
        if (!is_leaf(b)) {
            pending[count++] = half_of(b, 1);
            pending[count++] = half_of(b, 0);
            continue;
        }
        for (int32_t k = b.begin; k < b.end && n_found < limit; k++) {
            found[n_found].cell = locator->cells[k];
            if (!in_cell(locator->mesh, locator->cells[k], point, &found[n_found].reference)) {
                continue;
            }
            if (depth_of(locator->mesh, locator->cells[k], found[n_found].reference) >
                WELL_INSIDE) {
                found[0] = found[n_found];
                return 1;
            }
            n_found++;
        }
    }
    return n_found;
}

int32_t afc_locate(const afc_locator *locator, afc_vector point, afc_vector *reference) {
    afc_location found = {0};
    const int32_t count = find_cells(locator, point, 1, &found);
    *reference = found.reference;
    return count > 0 ? found.cell : -1;
}

static afc_vector clamp(afc_box box, afc_vector p) {
    return (afc_vector){fmin(fmax(p.x, box.low.x), box.high.x),
                        fmin(fmax(p.y, box.low.y), box.high.y),
                        fmin(fmax(p.z, box.low.z), box.high.z)};
}

/* Moves the point into the cell, in reference coordinates. Returns how far it has moved. */
static double move_into(const afc_mesh *mesh, afc_vector point, afc_location *place) {
    const afc_box unit = {{0, 0, 0}, {1, 1, 1}};
    afc_vector x[AFC_MAX_CELL_NODES] = {{0}};
    afc_vector column[3];
    const afc_vector target = afc_sub(point, corners_of(mesh, place->cell, x));
    const afc_vector r = clamp(unit, afc_reference_point(mesh, place->cell, point));
    const bool simplex = is_simplex(mesh, place->cell);
    place->reference = simplex ? afc_scale(1 / fmax(1, r.x + r.y + r.z), r) : r;
    return afc_length(afc_sub(map_cell(simplex, x, place->reference, column), target));
}

static double distance_from_branch(const afc_locator *locator, branch b, afc_vector point) {
    return afc_length(afc_sub(clamp(locator->boxes[b.index], point), point));
}

static void find_nearest(const afc_locator *locator, branch b, afc_vector point,
                         afc_location *nearest, double *distance) {
    if (distance_from_branch(locator, b, point) >= *distance) {
        return;
    }
    if (!is_leaf(b)) {
        const int32_t nearer = distance_from_branch(locator, half_of(b, 1), point) <
                               distance_from_branch(locator, half_of(b, 0), point);
        find_nearest(locator, half_of(b, nearer), point, nearest, distance);
        find_nearest(locator, half_of(b, 1 - nearer), point, nearest, distance);
        return;
    }
    for (int32_t k = b.begin; k < b.end; k++) {
        afc_location place = {.cell = locator->cells[k]};
        const double moved = move_into(locator->mesh, point, &place);
        if (moved < *distance) {
            *distance = moved;
            *nearest = place;
        }
    }
}

static bool is_corner(const afc_mesh *mesh, int32_t cell, afc_vector point) {
    mesh = afc_open_mesh(mesh);
    bool found = false;
    for (int32_t k = 0; k < afc_cell_size(mesh, cell); k++) {
        const afc_vector x = mesh->points[afc_cell_nodes(mesh, cell)[k]];
        found |= x.x == point.x && x.y == point.y && x.z == point.z;
    }
    return found;
}

int32_t afc_locate_all(const afc_locator *locator, afc_vector point, int32_t guess,
                       afc_location found[AFC_MAX_LOCATIONS]) {
    const afc_mesh *mesh = locator->mesh;
    /* Quadrature points come cell by cell, so the next cell is the second guess. */
    for (int32_t cell = guess; cell <= guess + 1 && cell < mesh->n_cells; cell++) {
        found[0] = (afc_location){cell, afc_reference_point(mesh, cell, point)};
        if (depth_of(mesh, cell, found[0].reference) > WELL_INSIDE) {
            return 1;
        }
    }
    const int32_t count = find_cells(locator, point, AFC_MAX_LOCATIONS, found);
    /* The neighbours hold a point that is inside one cell only by the slack. But round-off can
     * put a node inside one of its cells. */
    for (int32_t k = 0; k < count; k++) {
        if (depth_of(mesh, found[k].cell, found[k].reference) > 4 * DBL_EPSILON &&
            !is_corner(mesh, found[k].cell, point)) {
            found[0] = found[k];
            return 1;
        }
    }
    if (count > 0) {
        return count;
    }
    double distance = INFINITY;
    find_nearest(locator, (branch){1, 0, mesh->n_cells}, point, found, &distance);
    return distance <= afc_cell_diameter(mesh, found[0].cell) / 2;
}
