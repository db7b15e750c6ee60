#include "verify/search/scheme.h"

#include "base/memory.h"
#include "base/random.h"
#include "verify/rows.h"

static void weigh_edges(afc_scheme *scheme) {
    const afc_graph *graph = &scheme->system->graph;
    for (int32_t i = 0; i < graph->n_nodes; i++) {
        const double size = afc_row_size(scheme->system, i);
        AFC_FOR_NEIGHBOURS (graph, i, slot) {
            double *weight = &scheme->weight[graph->edge[slot]];
            *weight = afc_max(*weight, size);
        }
    }
}

static void weigh_rows(afc_scheme *scheme) {
    const afc_graph *graph = &scheme->system->graph;
    const afc_operator *op = scheme->op;
    const afc_matrix *own = afc_operator_is_linear(scheme->method) ? &op->matrix : &op->likeness;
    for (int32_t i = 0; i < graph->n_nodes; i++) {
        scheme->weight[i] = afc_row_size(scheme->system, i) + afc_matrix_row_size(graph, own, i);
    }
}

afc_scheme *afc_scheme_create(const afc_method *method, afc_system *system, afc_error *error) {
    afc_scheme scheme = {.method = method, .system = system};
    if (method->plugin.edge_diffusion) {
        scheme.instance =
            afc_instance_create(method, &method->edge_diffusion.lifecycle, system, error);
    } else {
        scheme.op = afc_operator_create(method, system, AFC_OPERATOR_STEADY, error);
        scheme.instance = scheme.op ? scheme.op->instance : NULL;
    }
    if (!scheme.instance) {
        return NULL;
    }
    scheme.n_fluxes = scheme.op ? system->graph.n_nodes : system->graph.n_edges;
    scheme.weight = afc_flux_array(&scheme);
    if (scheme.op) {
        weigh_rows(&scheme);
    } else {
        scheme.b = afc_edge_array(&system->graph);
        weigh_edges(&scheme);
    }
    return AFC_COPY(afc_scheme, &scheme, 1);
}

void afc_scheme_free(afc_scheme *scheme) {
    if (!scheme) {
        return;
    }
    if (scheme->op) {
        afc_operator_free(scheme->op);
    } else {
        afc_instance_free(scheme->instance);
    }
    afc_free(scheme->b);
    afc_free(scheme->weight);
    afc_free(scheme);
}

bool afc_scheme_update(afc_scheme *scheme, afc_error *error) {
    return scheme->op ? afc_operator_update(scheme->op, error)
                      : afc_instance_update(scheme->instance, error);
}

double *afc_flux_array(const afc_scheme *scheme) {
    return AFC_NEW(double, scheme->n_fluxes + AFC_LANES);
}

void afc_scheme_fluxes(const afc_scheme *scheme, const double *u, double *fluxes) {
    const afc_graph *graph = &scheme->system->graph;
    const uint8_t *is_dirichlet = scheme->system->is_dirichlet;
    if (scheme->op) {
        afc_operator_residual(scheme->op, u, fluxes);
        for (int32_t i = 0; i < graph->n_nodes; i++) {
            fluxes[i] = is_dirichlet[i] ? 0 : -fluxes[i];
        }
        return;
    }
    afc_instance_edge_diffusion(scheme->instance, u, scheme->b);
    for (int32_t e = 0; e < graph->n_edges; e++) {
        const int32_t i = graph->edge_i[e], j = graph->edge_j[e];
        fluxes[e] = is_dirichlet[i] && is_dirichlet[j] ? 0 : scheme->b[e] * (u[j] - u[i]);
    }
}

double *afc_flux_sensitivity(const afc_scheme *scheme, const double *u, double noise) {
    enum { TRIES = 16 };
    const afc_graph *graph = &scheme->system->graph;
    double *moved = afc_flux_array(scheme), *noisy = afc_flux_array(scheme);
    double *exact = afc_flux_array(scheme), *state = afc_node_array(graph);
    afc_scheme_fluxes(scheme, u, exact);
    afc_random random = {0};
    for (int attempt = 0; attempt < TRIES; attempt++) {
        for (int32_t i = 0; i < graph->n_nodes; i++) {
            state[i] = u[i] + afc_random_real(&random, -noise, noise);
        }
        afc_scheme_fluxes(scheme, state, noisy);
        for (int32_t k = 0; k < scheme->n_fluxes; k++) {
            moved[k] = afc_max(fabs(noisy[k] - exact[k]), moved[k]);
        }
    }
    afc_free(noisy);
    afc_free(exact);
    afc_free(state);
    return moved;
}

afc_place afc_flux_place(const afc_scheme *scheme, int32_t flux) {
    if (scheme->op) {
        return (afc_place){flux, -1};
    }
    const int32_t i = scheme->system->graph.edge_i[flux], j = scheme->system->graph.edge_j[flux];
    return scheme->system->is_dirichlet[i] ? (afc_place){j, i} : (afc_place){i, j};
}

const char *afc_flux_name(const afc_scheme *scheme) {
    return scheme->op ? "(L u + N(u) - g)_i" : "b_ij (u_j - u_i)";
}
