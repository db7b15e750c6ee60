/* The limited fluxes alpha_ij f_ij of a flux limiter. */
#include "subject/flux_map.h"

#include "base/calls.h"
#include "base/memory.h"
#include "fem/rows.h"

static const afc_matrix *mass_of(const afc_flux_map *map) {
    return &map->system->parts[AFC_MATRIX_MASS];
}

static bool open_limiter(afc_flux_map *map, afc_error *error) {
    const afc_graph *graph = &map->system->graph;
    map->limiter = afc_system_part(map->system, AFC_MATRIX_MASS, error)
                       ? afc_limiter_create(map->method, map->system, error)
                       : NULL;
    if (!map->limiter) {
        return false;
    }
    map->instance = map->limiter->instance;
    map->flux_name = "alpha_ij f_ij";
    map->output_name = "alpha_ij";
    map->on_edges = true;
    map->moves_u = afc_flux_scheme_of(map->method) == AFC_LIMITED_MASS;
    map->n_fluxes = map->n_outputs = map->pass_size[AFC_PASS_OUTPUT] = graph->n_edges;
    for (int32_t k = 0; afc_nth_flux_pass(&map->method->flux_limiter, k); k++) {
        map->pass_size[k] = graph->n_nodes;
    }
    map->output = map->limiter->alpha;
    map->input.mass = AFC_COPY(double, mass_of(map)->row_sum, graph->n_padded);
    map->input.f = afc_edge_array(graph);
    return true;
}

static bool update(afc_flux_map *map, afc_error *error) {
    return afc_instance_update(map->instance, error);
}

static void close_limiter(afc_flux_map *map) { afc_limiter_free(map->limiter); }

/* Steepening fluxes, differences of v, and some that circulate. */
static void add_fluxes(const afc_flux_map *map, const afc_states *states, double share) {
    const afc_graph *graph = &map->system->graph;
    const double *u = states->u, *v = states->v;
    const double size = states->unscaled ? 1 : afc_magnitude(v, graph->n_nodes) + DBL_MIN;
    double *f = (double *)map->input.f;
    for (int32_t e = 0; share != 0 && e < graph->n_edges; e++) {
        const int32_t i = graph->edge_i[e], j = graph->edge_j[e];
        const double other = (v[i] - v[j]) + (u[i] * v[j] - u[j] * v[i]) / (2 * size);
        f[e] += share * mass_of(map)->ij[e] * states->strength / states->dt *
                (states->alignment * (u[i] - u[j]) + (1 - states->alignment) * other);
    }
}

/* Mass fluxes are what the scheme makes of the predictor, which is then du/dt. */
static const double *load(afc_flux_map *map, const afc_states *states, double t) {
    const afc_graph *graph = &map->system->graph;
    double *predictor = (double *)map->input.predictor, *previous = (double *)map->input.previous;
    double *f = (double *)map->input.f;
    const double moved = map->moves_u ? t : 0, unit = map->moves_u ? 1 / states->dt : 1;
    map->input.dt = states->dt;
    for (int32_t i = 0; i < graph->n_nodes; i++) {
        previous[i] = states->previous[i];
        predictor[i] = unit * (states->u[i] + moved * (states->v[i] - states->u[i]));
    }
    for (int32_t e = 0; e < graph->n_edges; e++) {
        const double drop = predictor[graph->edge_i[e]] - predictor[graph->edge_j[e]];
        f[e] = map->moves_u ? mass_of(map)->ij[e] * drop : 0;
    }
    if (!map->moves_u) {
        afc_states swapped = *states;
        swapped.u = states->v;
        swapped.v = states->u;
        swapped.alignment = 1 - states->alignment;
        add_fluxes(map, states, 1 - t);
        add_fluxes(map, &swapped, t);
    }
    afc_given_fluxes(states->given, graph, f);
    return previous;
}

static void weigh(afc_flux_map *map) {
    const double rate = (map->moves_u ? 1 : map->states.strength) / map->states.dt;
    for (int32_t e = 0; e < map->n_fluxes; e++) {
        map->weight[e] = rate * mass_of(map)->ij[e];
    }
}

static void run_pass(const afc_flux_map *map, afc_pass pass, int32_t begin, int32_t end,
                     double *alpha) {
    const afc_flux_limiter_ops *ops = &map->method->flux_limiter;
    const afc_context *context = afc_instance_context(map->instance);
    if (pass == AFC_PASS_OUTPUT) {
        AFC_CALL_PLUGIN(ops->edges(context, &map->input, begin, end, alpha));
    } else {
        AFC_CALL_PLUGIN(afc_nth_flux_pass(ops, (int32_t)pass)(context, &map->input, begin, end));
    }
}

/* A factor that the plugin does not set is NaN. */
static void run(afc_flux_map *map) {
    for (int32_t e = 0; e < map->n_fluxes; e++) {
        map->limiter->alpha[e] = NAN;
    }
    afc_error shown_by_the_output;
    afc_limiter_apply(map->limiter, &map->input, &shown_by_the_output);
    for (int32_t e = 0; e < map->n_fluxes; e++) {
        const bool idle = map->system->is_dirichlet[afc_flux_map_place(map, e).node];
        map->flux[e] = idle ? 0 : map->limiter->limited[e];
    }
}

const afc_flux_map_ops afc_limiter_map = {open_limiter, update, close_limiter, load, weigh,
                                          run_pass,     run};
