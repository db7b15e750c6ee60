/* Kahn's topological sort with a queue, which becomes a breadth-first search where there is no
 * flow, and cuts a cycle at the node that has waited longest. */
#include "fem/downwind.h"

#include "base/memory.h"

/* An edge has a direction if a_ij and a_ji differ by this share of the diagonal, or more. */
static const double DIRECTED = 1e-9;

typedef struct numbering {
    const afc_system *system;
    int8_t *direction; /* per edge: 1 if edge_i is upwind of edge_j, -1 if downwind */
    int32_t *waiting;  /* per node: its upwind neighbours that are still to be processed */
    int32_t *new_of_old;
    int32_t *queue; /* the nodes in their new order */
    int32_t n_queued;
    int32_t *blocked; /* nodes that the front has reached, but that still wait */
    int32_t n_blocked;
    uint8_t *is_blocked;
} numbering;

static void orient_edges(numbering *state) {
    const afc_system *system = state->system;
    const afc_graph *graph = &system->graph;
    double *size = afc_node_array(graph);
    for (int32_t e = 0; e < graph->n_edges; e++) {
        size[graph->edge_i[e]] += fabs(system->a.ij[e]);
        size[graph->edge_j[e]] += fabs(system->a.ji[e]);
    }
    for (int32_t e = 0; e < graph->n_edges; e++) {
        const int32_t i = graph->edge_i[e];
        const int32_t j = graph->edge_j[e];
        const double excess = system->a.ij[e] - system->a.ji[e];
        if (!system->is_dirichlet[i] && !system->is_dirichlet[j] &&
            fabs(excess) > DIRECTED * fmin(size[i], size[j])) {
            state->direction[e] = excess > 0 ? 1 : -1;
            state->waiting[excess > 0 ? j : i]++;
        }
    }
    afc_free(size);
}

static bool flows_out(const numbering *state, int32_t i, int32_t slot) {
    const afc_graph *graph = &state->system->graph;
    return state->direction[graph->edge[slot]] == (graph->neighbour[slot] > i ? 1 : -1);
}

static void enqueue(numbering *state, int32_t i) {
    if (state->new_of_old[i] < 0) {
        state->new_of_old[i] = state->n_queued;
        state->queue[state->n_queued++] = i;
    }
}

static void enqueue_sources(numbering *state) {
    const afc_graph *graph = &state->system->graph;
    for (int32_t i = 0; i < graph->n_nodes; i++) {
        AFC_FOR_NEIGHBOURS (graph, i, slot) {
            if (state->waiting[i] == 0 && flows_out(state, i, slot)) {
                enqueue(state, i);
            }
        }
    }
}

static void process(numbering *state, int32_t i) {
    const afc_graph *graph = &state->system->graph;
    AFC_FOR_NEIGHBOURS (graph, i, slot) {
        const int32_t j = graph->neighbour[slot];
        state->waiting[j] -= flows_out(state, i, slot);
        if (state->waiting[j] == 0) {
            enqueue(state, j);
        } else if (!state->is_blocked[j]) {
            state->is_blocked[j] = 1;
            state->blocked[state->n_blocked++] = j;
        }
    }
}

int32_t *afc_downwind_numbering(const afc_system *system) {
    const int32_t n = system->graph.n_nodes;
    numbering state = {
        .system = system,
        .direction = AFC_NEW(int8_t, system->graph.n_edges),
        .waiting = AFC_NEW(int32_t, n),
        .new_of_old = AFC_NEW(int32_t, n),
        .queue = AFC_NEW(int32_t, n),
        .blocked = AFC_NEW(int32_t, n),
        .is_blocked = AFC_NEW(uint8_t, n),
    };
    for (int32_t i = 0; i < n; i++) {
        state.new_of_old[i] = -1;
    }
    orient_edges(&state);
    enqueue_sources(&state);
    int32_t next_blocked = 0;
    int32_t next_any = 0;
    for (int32_t head = 0; head < n; head++) {
        while (head == state.n_queued) {
            enqueue(&state,
                    next_blocked < state.n_blocked ? state.blocked[next_blocked++] : next_any++);
        }
        /* A Dirichlet node stays beside its free neighbours, and does not run ahead of them. */
        if (!system->is_dirichlet[state.queue[head]] || head + 1 == state.n_queued) {
            process(&state, state.queue[head]);
        }
    }
    afc_free(state.direction);
    afc_free(state.waiting);
    afc_free(state.queue);
    afc_free(state.blocked);
    afc_free(state.is_blocked);
    return state.new_of_old;
}
