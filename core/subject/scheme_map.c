/* The fluxes of a scheme: b_ij (u_j - u_i), f_ij, or an operator's rows. */
#include "subject/flux_map.h"

#include "fem/rows.h"

static bool open_scheme(afc_flux_map *map, afc_error *error) {
    afc_scheme *scheme = afc_scheme_create(map->method, map->system, AFC_SCHEME_STEADY, error);
    if (!scheme) {
        return false;
    }
    map->scheme = scheme;
    map->instance = scheme->instance;
    map->flux_name = scheme->ops->flux_name;
    map->output_name = scheme->ops->output_name;
    map->on_edges = scheme->ops->fluxes_on_edges;
    map->moves_u = true;
    map->n_fluxes = afc_flux_count(scheme);
    map->n_outputs = afc_output_count(scheme);
    memcpy(map->pass_size, scheme->pass_size, sizeof map->pass_size);
    map->output = scheme->output;
    return true;
}

static bool update(afc_flux_map *map, afc_error *error) {
    return afc_scheme_update(map->scheme, error);
}

static void close_scheme(afc_flux_map *map) { afc_scheme_free(map->scheme); }

static const double *load(afc_flux_map *map, const afc_states *states, double t) {
    double *u = (double *)map->input.predictor;
    for (int32_t i = 0; i < map->system->graph.n_nodes; i++) {
        u[i] = t == 0 ? states->u[i] : states->u[i] + t * (states->v[i] - states->u[i]);
    }
    return u;
}

static void weigh(afc_flux_map *map) {
    const afc_graph *graph = &map->system->graph;
    for (int32_t i = 0; i < graph->n_nodes; i++) {
        double size = afc_row_size(map->system, i);
        if (!map->on_edges) {
            map->weight[i] = size + afc_matrix_row_size(graph, map->scheme->stable_matrix, i);
            continue;
        }
        AFC_FOR_NEIGHBOURS (graph, i, slot) { /* a law's viscosity may outweigh its matrix */
            size = afc_max(size, -map->system->d[graph->edge[slot]]);
        }
        AFC_FOR_NEIGHBOURS (graph, i, slot) {
            map->weight[graph->edge[slot]] = afc_max(map->weight[graph->edge[slot]], size);
        }
    }
}

static void run_pass(const afc_flux_map *map, afc_pass pass, int32_t begin, int32_t end,
                     double *output) {
    map->scheme->ops->pass(map->scheme, pass, map->input.predictor, begin, end, output);
}

static void run(afc_flux_map *map) {
    afc_scheme_fluxes(map->scheme, map->input.predictor, map->flux);
}

bool afc_apply_own_mass(const afc_flux_map *map, double *product, double *weight) {
    const afc_scheme *steady = map->scheme;
    afc_error ignored;
    afc_scheme *scheme =
        steady && !map->on_edges && steady->linear && map->system->time > 0
            ? afc_scheme_create(map->method, map->system, AFC_SCHEME_IN_TIME, &ignored)
            : NULL;
    if (!scheme) {
        return false;
    }
    const afc_graph *graph = &map->system->graph;
    afc_matrix_apply(graph, scheme->mass, map->input.predictor, product);
    for (int32_t i = 0; i < graph->n_nodes; i++) {
        product[i] = map->system->is_dirichlet[i] ? 0 : product[i];
        weight[i] = afc_matrix_row_size(graph, scheme->mass, i);
    }
    afc_scheme_free(scheme);
    return true;
}

const afc_flux_map_ops afc_scheme_map = {open_scheme, update,   close_scheme, load,
                                         weigh,       run_pass, run};
