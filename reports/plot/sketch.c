#include "reports/plot/sketch.h"

#include "base/memory.h"

#include <math.h>

enum { FINEST_BINS = 1024, MAX_SECTION = 12 };

void afc_sketch_free(afc_sketch *sketch) {
    afc_free(sketch->nodes);
    afc_free(sketch->cells);
    afc_free(sketch->marks);
    *sketch = (afc_sketch){0};
}

double afc_sketch_share(const afc_sketch *sketch, const afc_sketch_node *node,
                        afc_sketch_field field) {
    const double low = sketch->low.at[field];
    const double share = (node->at[field] - low) / (sketch->high.at[field] - low);
    return share > 0 ? (share < 1 ? share : 1) : 0; /* also for NaN */
}

static int32_t add_node(afc_sketch *sketch, afc_sketch_node node) {
    AFC_RESERVE(sketch->nodes, sketch->node_capacity, sketch->n_nodes + 1);
    sketch->nodes[sketch->n_nodes] = node;
    return (int32_t)sketch->n_nodes++;
}

/* Drops repeated corners, and the cell if no area is left. */
static void add_cell(afc_sketch *sketch, const int32_t *corners, int32_t count) {
    afc_sketch_cell cell = {{0}};
    int32_t kept = 0;
    for (int32_t k = 0; k < count; k++) {
        if (corners[k] != corners[(k + 1) % count]) {
            cell.nodes[kept++] = corners[k];
        }
    }
    if (kept >= 3) {
        cell.nodes[3] = cell.nodes[kept - 1];
        AFC_RESERVE(sketch->cells, sketch->cell_capacity, sketch->n_cells + 1);
        sketch->cells[sketch->n_cells++] = cell;
    }
}

static afc_sketch_node source_node(const afc_plot_source *source, int32_t i) {
    const double *point = source->points + 3 * (size_t)i;
    return (afc_sketch_node){
        {point[0], point[1], source->u[i], source->limiter ? source->limiter[i] : 0}};
}

static double source_z(const afc_plot_source *source, int32_t i) {
    return source->points[3 * (size_t)i + 2];
}

/* Adds the nodes where the plane cuts the cell's edges. */
static void cut_edges(afc_sketch *sketch, const afc_plot_source *source, const int32_t *nodes,
                      bool tetrahedron) {
    static const int tetrahedron_edges[6][2] = {{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 3}, {2, 3}};
    static const int hexahedron_edges[12][2] = {{0, 1}, {1, 2}, {2, 3}, {3, 0}, {4, 5}, {5, 6},
                                                {6, 7}, {7, 4}, {0, 4}, {1, 5}, {2, 6}, {3, 7}};
    for (int e = 0; e < (tetrahedron ? 6 : 12); e++) {
        const int *ends = tetrahedron ? tetrahedron_edges[e] : hexahedron_edges[e];
        const double a = source_z(source, nodes[ends[0]]) - sketch->slice_z;
        const double b = source_z(source, nodes[ends[1]]) - sketch->slice_z;
        if ((a > 0) != (b > 0)) {
            afc_sketch_node node = source_node(source, nodes[ends[0]]);
            const afc_sketch_node other = source_node(source, nodes[ends[1]]);
            for (int f = 0; f < AFC_SKETCH_FIELDS; f++) {
                node.at[f] = (b * node.at[f] - a * other.at[f]) / (b - a);
            }
            add_node(sketch, node);
        }
    }
}

/* Adds the convex polygon of the nodes from `first` on. */
static void add_section(afc_sketch *sketch, int32_t first) {
    const int32_t count = (int32_t)sketch->n_nodes - first;
    double x = 0, y = 0, angles[MAX_SECTION];
    int32_t order[MAX_SECTION];
    for (int32_t k = 0; k < count; k++) {
        x += sketch->nodes[first + k].at[AFC_SKETCH_X] / count;
        y += sketch->nodes[first + k].at[AFC_SKETCH_Y] / count;
    }
    for (int32_t k = 0; k < count; k++) {
        const double *at = sketch->nodes[first + k].at;
        const double angle = atan2(at[AFC_SKETCH_Y] - y, at[AFC_SKETCH_X] - x);
        int32_t place = k;
        for (; place > 0 && angles[place - 1] > angle; place--) {
            angles[place] = angles[place - 1];
            order[place] = order[place - 1];
        }
        angles[place] = angle;
        order[place] = first + k;
    }
    for (int32_t k = 1; k + 1 < count; k += 2) {
        add_cell(sketch,
                 (int32_t[]){order[0], order[k], order[k + 1], order[k + 1 + (k + 2 < count)]}, 4);
    }
}

static void add_slice(afc_sketch *sketch, const afc_plot_source *source) {
    double low = INFINITY, high = -INFINITY;
    for (int32_t i = 0; i < source->n_nodes; i++) {
        low = fmin(low, source_z(source, i));
        high = fmax(high, source_z(source, i));
    }
    sketch->sliced = true;
    sketch->slice_z = (low + high) / 2;
    for (int32_t c = 0; c < source->n_cells; c++) {
        const int32_t first = (int32_t)sketch->n_nodes;
        cut_edges(sketch, source, source->cell_nodes + source->cell_start[c],
                  source->cell_start[c + 1] - source->cell_start[c] == 4);
        add_section(sketch, first);
    }
}

static void add_plane(afc_sketch *sketch, const afc_plot_source *source) {
    AFC_RESERVE(sketch->nodes, sketch->node_capacity, source->n_nodes);
    AFC_RESERVE(sketch->cells, sketch->cell_capacity, source->n_cells);
    for (int32_t i = 0; i < source->n_nodes; i++) {
        add_node(sketch, source_node(source, i));
    }
    for (int32_t c = 0; c < source->n_cells; c++) {
        add_cell(sketch, source->cell_nodes + source->cell_start[c],
                 source->cell_start[c + 1] - source->cell_start[c]);
    }
}

static void find_ranges(afc_sketch *sketch, const afc_plot_source *source) {
    sketch->low = (afc_sketch_node){{INFINITY, INFINITY, INFINITY, 0}};
    sketch->high = (afc_sketch_node){{-INFINITY, -INFINITY, -INFINITY, 1}};
    for (int32_t i = 0; i < source->n_nodes; i++) {
        const afc_sketch_node node = source_node(source, i);
        for (int f = 0; f < AFC_SKETCH_LIMITER; f++) {
            if (isfinite(node.at[f])) {
                sketch->low.at[f] = fmin(sketch->low.at[f], node.at[f]);
                sketch->high.at[f] = fmax(sketch->high.at[f], node.at[f]);
            }
        }
    }
    if (sketch->low.at[AFC_SKETCH_U] > sketch->high.at[AFC_SKETCH_U]) {
        sketch->low.at[AFC_SKETCH_U] = sketch->high.at[AFC_SKETCH_U] = 0;
    }
}

static void add_marks(afc_sketch *sketch, const afc_plot_source *source) {
    for (int32_t i = 0; i < source->n_nodes; i++) {
        sketch->n_violations += source->violation[i] != 0;
    }
    const int32_t stride = sketch->n_violations / AFC_SKETCH_MARKS + 1;
    for (int32_t i = 0, seen = 0; i < source->n_nodes; i++) {
        if (source->violation[i] != 0 && seen++ % stride == 0) {
            AFC_RESERVE(sketch->marks, sketch->mark_capacity, sketch->n_marks + 1);
            sketch->marks[sketch->n_marks++] = source_node(source, i);
        }
    }
}

static int32_t bin_of(const afc_sketch *sketch, const afc_sketch_node *node, int32_t bins) {
    const double x = afc_sketch_share(sketch, node, AFC_SKETCH_X) * (bins - 1) + 0.5;
    const double y = afc_sketch_share(sketch, node, AFC_SKETCH_Y) * (bins - 1) + 0.5;
    return (int32_t)y * bins + (int32_t)x;
}

/* Vertex clustering (Rossignac and Borrel, 1993). Coarse regions stay as they are. */
afc_sketch afc_sketch_merged(const afc_sketch *sketch, int32_t bins) {
    afc_sketch merged = {.low = sketch->low, .high = sketch->high};
    AFC_RESERVE(merged.nodes, merged.node_capacity, bins);
    int32_t *node_of_bin = AFC_NEW(int32_t, bins * bins);
    int32_t *members = AFC_NEW(int32_t, bins * bins);
    int32_t *new_of_old = AFC_NEW(int32_t, sketch->n_nodes);
    for (size_t i = 0; i < sketch->n_nodes; i++) {
        const int32_t bin = bin_of(sketch, &sketch->nodes[i], bins);
        if (members[bin]++ == 0) {
            node_of_bin[bin] = add_node(&merged, sketch->nodes[i]);
        }
        new_of_old[i] = node_of_bin[bin];
        double *mean = merged.nodes[new_of_old[i]].at;
        for (int f = 0; f < AFC_SKETCH_FIELDS; f++) {
            mean[f] += (sketch->nodes[i].at[f] - mean[f]) / members[bin];
        }
    }
    for (size_t c = 0; c < sketch->n_cells; c++) {
        int32_t corners[4];
        for (int k = 0; k < 4; k++) {
            corners[k] = new_of_old[sketch->cells[c].nodes[k]];
        }
        add_cell(&merged, corners, 4);
    }
    afc_free(node_of_bin);
    afc_free(members);
    afc_free(new_of_old);
    return merged;
}

static size_t count_occupied(const afc_sketch *sketch, int32_t bins) {
    bool *occupied = AFC_NEW(bool, bins *bins);
    size_t count = 0;
    for (size_t i = 0; i < sketch->n_nodes && count <= AFC_SKETCH_NODES; i++) {
        const int32_t bin = bin_of(sketch, &sketch->nodes[i], bins);
        count += !occupied[bin];
        occupied[bin] = true;
    }
    afc_free(occupied);
    return count;
}

static void bound_size(afc_sketch *sketch) {
    for (int32_t bins = FINEST_BINS;
         sketch->n_nodes > AFC_SKETCH_NODES || sketch->n_cells > AFC_SKETCH_CELLS;
         bins = bins * 4 / 5) {
        if (count_occupied(sketch, bins) <= AFC_SKETCH_NODES) {
            const afc_sketch merged = afc_sketch_merged(sketch, bins);
            afc_free(sketch->nodes);
            afc_free(sketch->cells);
            sketch->nodes = merged.nodes;
            sketch->cells = merged.cells;
            sketch->n_nodes = sketch->node_capacity = merged.n_nodes;
            sketch->n_cells = sketch->cell_capacity = merged.n_cells;
            sketch->merged = true;
        }
    }
}

afc_sketch afc_sketch_create(const afc_plot_source *source) {
    afc_sketch sketch = {.has_limiter = source->limiter != NULL};
    find_ranges(&sketch, source);
    if (source->dim == 3) {
        add_slice(&sketch, source);
    } else {
        add_plane(&sketch, source);
    }
    bound_size(&sketch);
    if (source->violation) {
        add_marks(&sketch, source);
    }
    return sketch;
}
