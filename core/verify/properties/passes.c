#include "verify/properties/passes.h"

#include "base/memory.h"

enum { PASS_NODES, PASS_PREPARE, PASS_OUTPUT, N_PASSES };
enum { CHUNK = 8 * AFC_LANES };

static int32_t items_of(const afc_scheme *scheme, int pass) {
    const afc_system *system = scheme->system;
    const afc_operator_ops *ops = &scheme->method->cell_operator;
    if (!scheme->op) {
        const int32_t nodes = scheme->method->edge_diffusion.nodes ? system->graph.n_nodes : 0;
        return pass == PASS_OUTPUT ? system->graph.n_edges : pass == PASS_NODES ? nodes : 0;
    }
    if (!ops->cells) {
        return 0;
    }
    if (pass == PASS_NODES) {
        return ops->nodes ? system->graph.n_nodes : 0;
    }
    return pass == PASS_OUTPUT || ops->prepare ? system->mesh->n_cells : 0;
}

/* Where the output of an edge or a cell starts. */
static int32_t first_output(const afc_scheme *scheme, int32_t item) {
    return scheme->op ? scheme->system->mesh->cell_start[item] : item;
}

int32_t afc_output_count(const afc_scheme *scheme) {
    return first_output(scheme, items_of(scheme, PASS_OUTPUT));
}

afc_place afc_output_place(const afc_scheme *scheme, int32_t k) {
    if (k >= afc_output_count(scheme)) {
        return (afc_place){-1, -1};
    }
    return scheme->op ? (afc_place){scheme->system->mesh->cell_nodes[k], -1}
                      : afc_flux_place(scheme, k);
}

/* The spare entries take the writes of a pass that runs on to the end of a block. */
double *afc_output_array(const afc_scheme *scheme) {
    return AFC_NEW(double, afc_output_count(scheme) + CHUNK);
}

static void unset(const afc_scheme *scheme, double *output) {
    const int32_t count = afc_output_count(scheme);
    for (int32_t k = 0; k <= count; k++) {
        output[k] = NAN;
    }
}

static void run(const afc_scheme *scheme, int pass, const double *u, int32_t begin, int32_t end,
                double *output) {
    const afc_context *context = afc_instance_context(scheme->instance);
    const afc_edge_diffusion_ops *edge_ops = &scheme->method->edge_diffusion;
    const afc_operator_ops *cell_ops = &scheme->method->cell_operator;
    if (begin >= end) {
        return;
    }
    if (pass == PASS_NODES) {
        (scheme->op ? cell_ops->nodes : edge_ops->nodes)(context, u, begin, end);
    } else if (pass == PASS_PREPARE) {
        cell_ops->prepare(context, u, begin, end);
    } else {
        (scheme->op ? cell_ops->cells : edge_ops->edges)(context, u, begin, end, output);
    }
}

void afc_run_passes(const afc_scheme *scheme, const double *u, double *output) {
    unset(scheme, output);
    for (int pass = 0; pass < N_PASSES; pass++) {
        run(scheme, pass, u, 0, items_of(scheme, pass), output);
    }
}

void afc_run_passes_threaded(const afc_scheme *scheme, const double *u, int threads,
                             double *output) {
    unset(scheme, output);
#pragma omp parallel num_threads(threads)
    for (int pass = 0; pass < N_PASSES; pass++) {
        const int32_t count = items_of(scheme, pass);
#pragma omp for schedule(static, 1)
        for (int32_t begin = 0; begin < count; begin += CHUNK) {
            run(scheme, pass, u, begin, count - begin < CHUNK ? count : begin + CHUNK, output);
        }
    }
}

/* Moves the range's part of `piece` to the output. Returns an entry set outside it, or -1. */
static int32_t collect(const afc_scheme *scheme, int32_t begin, int32_t end, const double *piece,
                       double *output) {
    const int32_t first = first_output(scheme, begin), last = first_output(scheme, end);
    const int32_t count = afc_output_count(scheme);
    int32_t stray = -1;
    for (int32_t k = 0; k <= count; k++) {
        if (k >= first && k < last) {
            output[k] = piece[k];
        } else if (!isnan(piece[k])) {
            stray = k;
        }
    }
    return stray;
}

int32_t afc_run_passes_in_pieces(const afc_scheme *scheme, const double *u, afc_random *random,
                                 double *output) {
    double *piece = afc_output_array(scheme);
    int32_t stray = -1;
    for (int pass = 0; pass < N_PASSES; pass++) {
        const int32_t granule = pass == PASS_NODES ? AFC_LANES : 1;
        for (int32_t end = items_of(scheme, pass); end > 0 && stray < 0;) {
            const int32_t begin = afc_random_below(random, end) / granule * granule;
            unset(scheme, piece);
            run(scheme, pass, u, begin, end, piece);
            stray = pass == PASS_OUTPUT ? collect(scheme, begin, end, piece, output) : -1;
            end = begin;
        }
    }
    afc_free(piece);
    return stray;
}
