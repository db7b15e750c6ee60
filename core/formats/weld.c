#include "formats/weld.h"

#include <math.h>
#include <string.h>

/* Relative round-off in coordinates and values that a program computed twice. */
static const double POINT_NOISE = 1e-12;
static const double VALUE_NOISE = 1e-9;
static const double MAX_SHARE_OF_EDGE = 1e-3;

/* Points are hashed by boxes this many tolerances wide, whose walls avoid round numbers. */
static const double BOX_WIDTH = 64;
static const double BOX_SHIFT = 0.381966;

typedef struct point_index {
    const afc_dataset *dataset;
    double tolerance, width;
    int32_t *slots; /* a point + 1, or 0 */
    size_t mask;
    int32_t *parts; /* a forest whose trees are the parts that cells connect */
    bool keep_slits;
} point_index;

static double choose_tolerance(const afc_dataset *dataset, double magnitude) {
    double shortest = INFINITY;
    for (size_t c = 0; c < dataset->cells.count; c++) {
        const afc_file_cell *cell = &dataset->cells.items[c];
        const int32_t *nodes = dataset->nodes.items + cell->first;
        const int32_t n = afc_shapes[cell->shape].n_corners;
        for (int32_t a = 1; a < n; a++) {
            for (int32_t b = 0; b < a; b++) {
                const double squared = afc_dataset_separation(dataset, nodes[a], nodes[b]);
                shortest = squared > 0 && squared < shortest ? squared : shortest;
            }
        }
    }
    return fmin(4 * dataset->coordinates.rounding + POINT_NOISE * magnitude,
                MAX_SHARE_OF_EDGE * sqrt(shortest));
}

static int32_t root(int32_t *parts, int32_t point) {
    while (parts[point] != point) {
        point = parts[point] = parts[parts[point]];
    }
    return point;
}

static int32_t *connect(const afc_dataset *dataset) {
    int32_t *parts = AFC_NEW(int32_t, dataset->ranks.count);
    for (size_t point = 0; point < dataset->ranks.count; point++) {
        parts[point] = (int32_t)point;
    }
    for (size_t c = 0; c < dataset->cells.count; c++) {
        const afc_file_cell *cell = &dataset->cells.items[c];
        const int32_t *nodes = dataset->nodes.items + cell->first;
        const int32_t first = root(parts, nodes[0]);
        for (int32_t k = 1; k < cell->n_nodes; k++) {
            parts[root(parts, nodes[k])] = first;
        }
    }
    return parts;
}

static double box_of(const point_index *index, double x) {
    return floor(x / index->width + BOX_SHIFT);
}

static size_t first_slot(const point_index *index, const double box[3]) {
    uint64_t hash = 0;
    for (int axis = 0; axis < 3; axis++) {
        uint64_t bits = 0;
        memcpy(&bits, &box[axis], sizeof bits);
        hash = (hash ^ bits ^ bits >> 32) * 0x9e3779b97f4a7c15U;
        hash ^= hash >> 29;
    }
    return hash & index->mask;
}

static bool across_slit(const point_index *index, int32_t a, int32_t b) {
    const uint8_t *ranks = index->dataset->ranks.items;
    return ranks[a] == ranks[b] && ranks[a] != AFC_RANK_DERIVED &&
           root(index->parts, a) == root(index->parts, b);
}

static int32_t find_in_box(const point_index *index, const double box[3], int32_t point) {
    for (size_t slot = first_slot(index, box); index->slots[slot];
         slot = (slot + 1) & index->mask) {
        const int32_t other = index->slots[slot] - 1;
        if (afc_dataset_separation(index->dataset, point, other) <=
                index->tolerance * index->tolerance &&
            !(index->keep_slits && across_slit(index, point, other))) {
            return other;
        }
    }
    return -1;
}

/* An earlier point at the same place, or else this one, which is then entered. */
static int32_t find_or_enter(point_index *index, int32_t point) {
    const double *x = afc_dataset_point(index->dataset, point);
    double own[3];
    double near[3];
    unsigned at_wall = 0;
    for (unsigned axis = 0; axis < 3; axis++) {
        own[axis] = box_of(index, x[axis]);
        const double below = box_of(index, x[axis] - index->tolerance);
        near[axis] = below != own[axis] ? below : box_of(index, x[axis] + index->tolerance);
        at_wall |= (unsigned)(near[axis] != own[axis]) << axis;
    }
    for (unsigned axes = 0; axes <= at_wall; axes++) {
        const double box[3] = {axes & 1 ? near[0] : own[0], axes & 2 ? near[1] : own[1],
                               axes & 4 ? near[2] : own[2]};
        const int32_t found = axes & ~at_wall ? -1 : find_in_box(index, box, point);
        if (found >= 0) {
            return found;
        }
    }
    size_t slot = first_slot(index, own);
    while (index->slots[slot]) {
        slot = (slot + 1) & index->mask;
    }
    index->slots[slot] = point + 1;
    return point;
}

/* Points in no cell get no rank, so that they stand for no other. */
static uint8_t *ranks_of_used_points(const afc_dataset *dataset) {
    uint8_t *ranks = memset(AFC_NEW(uint8_t, dataset->ranks.count), 0xff, dataset->ranks.count);
    for (size_t k = 0; k < dataset->nodes.count; k++) {
        ranks[dataset->nodes.items[k]] = dataset->ranks.items[dataset->nodes.items[k]];
    }
    return ranks;
}

afc_weld afc_weld_points(const afc_dataset *dataset, bool keep_slits) {
    const int32_t n_points = (int32_t)dataset->ranks.count;
    const double magnitude = afc_numbers_magnitude(&dataset->coordinates);
    point_index index = {.dataset = dataset,
                         .tolerance = choose_tolerance(dataset, magnitude),
                         .mask = 1,
                         .parts = connect(dataset),
                         .keep_slits = keep_slits};
    index.width = index.tolerance > 0 ? BOX_WIDTH * index.tolerance : 1;
    while (index.mask < 2 * (size_t)n_points) {
        index.mask = 2 * index.mask + 1;
    }
    index.slots = AFC_NEW(int32_t, index.mask + 1);
    const uint8_t *ranks = ranks_of_used_points(dataset);
    afc_weld weld = {AFC_NEW(int32_t, n_points), -1};
    for (int32_t point = 0; point < n_points; point++) {
        weld.kept[point] = point;
    }
    for (int rank = AFC_RANK_OWNED; rank <= AFC_RANK_NO_VALUE; rank++) {
        for (int32_t point = 0; point < n_points; point++) {
            const int32_t kept = ranks[point] == rank ? find_or_enter(&index, point) : point;
            if (kept != point) {
                weld.kept[point] = kept;
                weld.on_slit = across_slit(&index, point, kept) ? point : weld.on_slit;
            }
        }
    }
    afc_free(ranks);
    afc_free(index.slots);
    afc_free(index.parts);
    return weld;
}

double afc_jump_tolerance(const afc_numbers *values) {
    return 4 * values->rounding + VALUE_NOISE * afc_numbers_magnitude(values);
}

bool afc_is_jump(double a, double b, double tolerance) {
    return fabs(a - b) > tolerance || !isnan(a) != !isnan(b);
}

int32_t afc_weld_find_jump(const afc_dataset *dataset, const afc_weld *weld) {
    const double tolerance = afc_jump_tolerance(&dataset->values);
    const int32_t n_components = dataset->per_cell ? 0 : dataset->n_components;
    for (int32_t point = 0; point < (int32_t)dataset->ranks.count; point++) {
        for (int32_t k = 0; k < n_components && dataset->ranks.items[point] == AFC_RANK_OWNED;
             k++) {
            if (afc_is_jump(afc_dataset_values(dataset, point)[k],
                            afc_dataset_values(dataset, weld->kept[point])[k], tolerance)) {
                return point;
            }
        }
    }
    return -1;
}
