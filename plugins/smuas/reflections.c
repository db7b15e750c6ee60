#include "reflections.h"

#include <string.h>

enum { CACHE_SIZE = 4096, CHUNK_BYTES = 1 << 18 };

/* Weights this close differ by the round-off in the coordinates. */
static const double same_weight = 1e-12;

typedef struct builder {
    afc_context *context;
    neumann_rule rule;
    const afc_table *node_cells;
    afc_corner *corners;
    size_t row_bytes;
    char *free_space; /* zeroed; the next block is built here, and stays unless it has a twin */
    size_t free_bytes;
    struct {
        const char *rows;
        int32_t count;
    } seen[CACHE_SIZE];
} builder;

/* (60): the gradient on the cell that the half line enters, times x_i - x_j. One that leaves the
 * domain is mirrored in the boundary, about which u is even if no flux crosses it. If it is still
 * outside the weights stay 0, since extrapolation would break the maximum principle. */
static void reflect_node(const builder *b, int32_t i, char *rows) {
    const afc_mesh_view *mesh = b->context->mesh;
    const afc_graph *graph = b->context->graph;
    const int32_t first_slot = graph->block_start[i / AFC_LANES];
    const int32_t count = afc_corners_around(mesh, b->node_cells, i, b->corners);
    const bool mirrors = mesh->on_boundary[i] && b->rule == NEUMANN_MIRROR;
    const afc_vector normal =
        mirrors ? afc_boundary_normal(mesh, b->corners, count, i) : (afc_vector){0, 0, 0};
    AFC_FOR_NEIGHBOURS (graph, i, slot) {
        const afc_vector away = afc_edge_vector(mesh, graph->neighbour[slot], i);
        double weight[3];
        const afc_corner *corner = afc_corner_towards(b->corners, count, mesh->dim, away, weight);
        if (!corner && mirrors) {
            const afc_vector back = afc_sub(away, afc_scale(2 * afc_dot(away, normal), normal));
            corner = afc_corner_towards(b->corners, count, mesh->dim, back, weight);
        }
        reflection_row *row =
            (reflection_row *)(rows + (size_t)((slot - first_slot) / AFC_LANES) * b->row_bytes);
        /* Terms go in the order of the neighbours, so that equal patches give equal rows. */
        int32_t terms = 0;
        AFC_FOR_NEIGHBOURS (graph, i, other) {
            for (int32_t k = 0; corner && k < mesh->dim; k++) {
                if (corner->node[k] == graph->neighbour[other] && weight[k] > same_weight) {
                    const uint32_t rank = (uint32_t)(other - first_slot) / AFC_LANES;
                    row->ranks[i % AFC_LANES] |= rank << (RANK_BITS * terms);
                    row->weight[terms++][i % AFC_LANES] = weight[k];
                }
            }
        }
    }
}

static size_t hash_rows(const reflection_row *row, int32_t count, int dim) {
    uint64_t hash = 0;
    for (int32_t k = 0; k < count; k++, row = next_row(row, dim)) {
        for (int lane = 0; lane < AFC_LANES; lane++) {
            const uint64_t coarse_weight = (uint64_t)afc_min(1000.3 * row->weight[0][lane], 1e9);
            hash = (hash + row->ranks[lane] + (coarse_weight << 32)) * 0x9e3779b97f4a7c15U;
            hash ^= hash >> 29;
        }
    }
    return hash % CACHE_SIZE;
}

static bool same_rows(const reflection_row *a, const reflection_row *b, int32_t count, int dim) {
    for (int32_t k = 0; k < count; k++, a = next_row(a, dim), b = next_row(b, dim)) {
        if (memcmp(a->ranks, b->ranks, sizeof a->ranks) != 0) {
            return false;
        }
        for (int term = 0; term < dim; term++) {
            for (int lane = 0; lane < AFC_LANES; lane++) {
                const double weight = a->weight[term][lane];
                if (fabs(weight - b->weight[term][lane]) > same_weight * weight) {
                    return false;
                }
            }
        }
    }
    return true;
}

static const reflection_row *reflect_block(builder *b, int32_t first, int32_t count) {
    afc_context *context = b->context;
    const size_t bytes = (size_t)count * b->row_bytes;
    if (!b->free_space || b->free_bytes < bytes) {
        const size_t of_all = (size_t)context->graph->n_slots / AFC_LANES * b->row_bytes;
        b->free_bytes = (of_all < CHUNK_BYTES ? of_all : CHUNK_BYTES) + bytes;
        b->free_space = context->host->allocate(context, b->free_bytes, 1);
    }
    for (int32_t i = first; i < first + AFC_LANES; i++) {
        if (!context->is_dirichlet[i] &&
            (b->rule != NEUMANN_MUAS || !context->mesh->on_boundary[i])) {
            reflect_node(b, i, b->free_space);
        }
    }
    const int dim = context->mesh->dim;
    const reflection_row *rows = (const reflection_row *)b->free_space;
    const size_t place = hash_rows(rows, count, dim);
    const reflection_row *twin = (const reflection_row *)b->seen[place].rows;
    if (b->seen[place].count == count && same_rows(rows, twin, count, dim)) {
        memset(b->free_space, 0, bytes);
        return twin;
    }
    b->seen[place].rows = b->free_space;
    b->seen[place].count = count;
    b->free_space += bytes;
    b->free_bytes -= bytes;
    return rows;
}

const reflection_row *const *find_reflections(afc_context *context, neumann_rule rule) {
    const afc_graph *graph = context->graph;
    const int32_t n_blocks = graph->n_padded / AFC_LANES;
    const reflection_row **blocks =
        context->host->allocate(context, (size_t)n_blocks, sizeof(reflection_row *));
    builder b = {
        .context = context,
        .rule = rule,
        .node_cells = context->host->node_cells(context),
        .row_bytes =
            sizeof(reflection_row) + (size_t)context->mesh->dim * sizeof(double[AFC_LANES]),
    };
    b.corners = afc_corner_buffer(context, b.node_cells);
    for (int32_t block = 0; block < n_blocks; block++) {
        const int32_t count =
            (graph->block_start[block + 1] - graph->block_start[block]) / AFC_LANES;
        if (count > MAX_NEIGHBOURS) {
            return NULL;
        }
        blocks[block] = reflect_block(&b, block * AFC_LANES, count);
    }
    return blocks;
}
