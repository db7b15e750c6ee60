/* Each part is halved across the direction that cuts the fewest edges, so that a thin layer of
 * refined cells is cut across and not along. */
#include "solve/sparse/dissection.h"

#include "base/memory.h"

#include <string.h>

enum {
    MAX_LEAF_NODES = 32,
    MIN_NODES_FOR_DIAGONALS = 1000, /* a poor cut of a smaller part costs less than the search */
};

/* The small components order the nodes of one grid line. The first `dim` are the axes. */
static const afc_vector directions[] = {
    {1, 1e-9, 1e-12}, {1e-9, 1, 1e-12}, {1e-9, 1e-12, 1}, {1, 1 + 1e-9, 0}, {1, -1 - 1e-9, 0}};

typedef struct keyed_node {
    double key;
    int32_t node;
} keyed_node;

typedef struct cutter {
    const afc_graph *graph;
    const afc_vector *points;
    int32_t dim;
    afc_dissection result; /* `leaf` holds each node's part so far */
    keyed_node *trial;
} cutter;

/* Hoare's selection: puts the n / 2 least keys first. */
static void split_at_median(keyed_node *items, int32_t n) {
    for (int32_t low = 0, high = n - 1; low < high;) {
        const double pivot = items[low + (high - low) / 2].key;
        int32_t i = low;
        int32_t j = high;
        while (i <= j) {
            while (items[i].key < pivot) {
                i++;
            }
            while (items[j].key > pivot) {
                j--;
            }
            if (i <= j) {
                const keyed_node swapped = items[i];
                items[i++] = items[j];
                items[j--] = swapped;
            }
        }
        low = j < n / 2 ? i : low;
        high = n / 2 < i ? j : high;
    }
}

static void assign_halves(cutter *state, const keyed_node *items, int32_t n, int32_t part) {
    for (int32_t k = 0; k < n; k++) {
        state->result.leaf[items[k].node] = 2 * part + (k >= n / 2);
    }
}

/* The nodes of the first half that have a neighbour in the second. */
static int32_t count_cut(const cutter *state, const keyed_node *items, int32_t n, int32_t part) {
    int32_t count = 0;
    for (int32_t k = 0; k < n / 2; k++) {
        bool touches = false;
        AFC_FOR_NEIGHBOURS (state->graph, items[k].node, slot) {
            touches |= state->result.leaf[state->graph->neighbour[slot]] == 2 * part + 1;
        }
        count += touches;
    }
    return count;
}

static void cut(cutter *state, keyed_node *items, int32_t n, int32_t part) {
    if (part >= state->result.n_leaves) {
        return;
    }
    int32_t least = INT32_MAX;
    for (int32_t d = 0; d < (int32_t)AFC_COUNT(directions); d++) {
        if (d < 3 ? d >= state->dim : n < MIN_NODES_FOR_DIAGONALS) {
            continue;
        }
        for (int32_t k = 0; k < n; k++) {
            const int32_t i = items[k].node;
            state->trial[k] = (keyed_node){afc_dot(directions[d], state->points[i]), i};
        }
        split_at_median(state->trial, n);
        assign_halves(state, state->trial, n, part);
        const int32_t count = count_cut(state, state->trial, n, part);
        if (count < least) {
            least = count;
            memcpy(items, state->trial, (size_t)n * sizeof *items);
        }
    }
    assign_halves(state, items, n, part);
    cut(state, items, n / 2, 2 * part);
    cut(state, items + n / 2, n - n / 2, 2 * part + 1);
}

afc_dissection afc_dissect(const afc_graph *graph, const afc_vector *points, int32_t dim) {
    const int32_t n = graph->n_nodes;
    cutter state = {graph, points, dim, {1, AFC_NEW(int32_t, n)}, AFC_NEW(keyed_node, n)};
    while (n / state.result.n_leaves > MAX_LEAF_NODES) {
        state.result.n_leaves *= 2;
    }
    keyed_node *items = AFC_NEW(keyed_node, n);
    for (int32_t i = 0; i < n; i++) {
        items[i].node = i;
        state.result.leaf[i] = 1;
    }
    cut(&state, items, n, 1);
    afc_free(items);
    afc_free(state.trial);
    return state.result;
}
