#include "subject/flux_map.h"

#include "base/memory.h"
#include "base/random.h"
#include "fem/rows.h"

static bool is_law(const afc_flux_map *map) {
    return afc_problem_describe(map->system->problem)->conservation_law;
}

/* The first failure stands. */
static void keep_failure(afc_flux_map *map, const afc_error *error) {
    map->failure = afc_flux_map_is_sound(map) ? *error : map->failure;
}

static void clip(const afc_flux_map *map, const double *state) {
    double *own = (double *)state;
    for (int32_t i = 0; map->law && i < map->system->graph.n_nodes; i++) {
        own[i] = afc_min(afc_max(own[i], map->range.low), map->range.high);
    }
}

/* Brings the system to the state, and then the plugin, if it is set up. */
static void follow(afc_flux_map *map, double time, const double *state) {
    afc_error error;
    bool assembled = false;
    const bool followed =
        afc_system_update(map->system, time, map->frozen ? NULL : state, &assembled, &error) &&
        (!map->law || afc_law_update(map->law, state, assembled, &error)) &&
        (!map->instance || map->ops->update(map, &error));
    map->is_weighed = false;
    if (!followed) {
        keep_failure(map, &error);
    }
}

static void load(afc_flux_map *map, const afc_states *states, double t) {
    const double *state = map->ops->load(map, states, t);
    if (map->law || (map->system->state && !map->frozen)) {
        clip(map, state);
        follow(map, map->system->time, state);
    }
}

void afc_flux_map_load(afc_flux_map *map, double t) { load(map, &map->states, t); }

void afc_flux_map_load_state(afc_flux_map *map, const double *u) {
    afc_states states = map->states;
    states.u = u;
    load(map, &states, 0);
}

void afc_flux_map_advance(afc_flux_map *map, double time) {
    follow(map, time, map->ops->load(map, &map->states, 0));
}

/* A law's table grows with the states that it meets, which changes its samples. So it starts with
 * the whole line and a margin, whose ends alternate for the sake of the weights. */
static bool tabulate(afc_flux_map *map, afc_error *error) {
    const afc_graph *graph = &map->system->graph;
    afc_range range = afc_range_join(afc_range_of(graph->n_nodes, map->states.u),
                                     afc_range_of(graph->n_nodes, map->states.v));
    if (map->ops == &afc_limiter_map) {
        range = afc_range_join(range, afc_range_of(graph->n_nodes, map->states.previous));
    }
    const double margin = (range.high - range.low) / 16;
    map->range = (afc_range){range.low - margin, range.high + margin};
    double *ends = afc_node_array(graph);
    for (int32_t i = 0; i < graph->n_nodes; i++) {
        ends[i] = i % 2 ? map->range.low : map->range.high;
    }
    afc_law_free(map->law);
    map->law = afc_law_create(map->system, ends, error);
    afc_free(ends);
    if (map->instance && map->law) {
        afc_law_share(map->law, map->instance);
    }
    return map->law != NULL;
}

void afc_flux_map_set(afc_flux_map *map, const afc_states *states) {
    afc_error error;
    map->states = *states;
    map->frozen = false;
    if (is_law(map) && !tabulate(map, &error)) {
        afc_instance_share_flux(map->instance, NULL, NULL);
        keep_failure(map, &error);
    }
    const bool is_weighed = map->is_weighed && map->scheme && !map->law && !map->system->state;
    if (!is_weighed) {
        memset(map->weight, 0, (size_t)map->n_fluxes * sizeof *map->weight);
    }
    if (map->law) {
        map->ops->weigh(map);
    }
    afc_flux_map_load(map, 0);
    if (!is_weighed) {
        map->ops->weigh(map);
    }
    map->is_weighed = true;
}

afc_flux_map *afc_flux_map_open(const afc_flux_map_ops *ops, const afc_method *method,
                                afc_system *system, const afc_states *states, afc_error *error) {
    const afc_graph *graph = &system->graph;
    afc_flux_map *map = AFC_NEW(afc_flux_map, 1);
    *map = (afc_flux_map){
        .ops = ops,
        .method = method,
        .system = system,
        .states = *states,
        .input = {sizeof(afc_fluxes), .previous = afc_node_array(graph),
                  .predictor = afc_node_array(graph)},
    };
    bool ok = !is_law(map) || tabulate(map, error);
    if (ok && (map->law || system->state)) {
        follow(map, system->time, ops == &afc_limiter_map ? states->previous : states->u);
    }
    ok = ok && ops->open(map, error);
    if (ok) {
        map->flux = afc_flux_array(map);
        map->weight = afc_flux_array(map);
        afc_flux_map_set(map, states);
    }
    if (!ok || !afc_flux_map_is_sound(map)) {
        *error = ok ? map->failure : *error;
        afc_flux_map_close(map);
        return NULL;
    }
    return map;
}

void afc_flux_map_close(afc_flux_map *map) {
    if (!map) {
        return;
    }
    map->ops->close(map);
    afc_law_free(map->law);
    const double *arrays[] = {map->flux,           map->weight,          map->input.mass,
                              map->input.previous, map->input.predictor, map->input.f};
    for (size_t k = 0; k < AFC_COUNT(arrays); k++) {
        afc_free(arrays[k]);
    }
    afc_free(map);
}

const double *afc_flux_map_run(afc_flux_map *map) {
    if (afc_flux_map_is_sound(map)) { /* a plugin that has declined may not be ready to run */
        map->ops->run(map);
    }
    return map->flux;
}

double *afc_flux_array(const afc_flux_map *map) {
    return AFC_NEW(double, map->n_fluxes + AFC_LANES);
}

afc_place afc_flux_map_place(const afc_flux_map *map, int32_t flux) {
    if (!map->on_edges) {
        return (afc_place){flux, -1};
    }
    const int32_t i = map->system->graph.edge_i[flux], j = map->system->graph.edge_j[flux];
    return map->system->is_dirichlet[i] ? (afc_place){j, i} : (afc_place){i, j};
}

double afc_flux_load(const afc_flux_map *map, int32_t flux) {
    return map->limiter || map->scheme->b
               ? 0
               : afc_load_near(map->system, afc_flux_map_place(map, flux).node);
}

double *afc_flux_sensitivity(afc_flux_map *map, double noise) {
    enum { TRIES = 16 };
    const afc_graph *graph = &map->system->graph;
    afc_flux_map_load(map, 0);
    double *exact = AFC_COPY(double, afc_flux_map_run(map), map->n_fluxes);
    double *moved = afc_flux_array(map), *state = afc_node_array(graph);
    afc_random random = {0};
    for (int attempt = 0; attempt < TRIES; attempt++) {
        for (int32_t i = 0; i < graph->n_nodes; i++) {
            state[i] = map->states.u[i] + afc_random_real(&random, -noise, noise);
        }
        afc_flux_map_load_state(map, state);
        const double *noisy = afc_flux_map_run(map);
        for (int32_t k = 0; k < map->n_fluxes; k++) {
            moved[k] = afc_max(fabs(noisy[k] - exact[k]), moved[k]);
        }
    }
    afc_flux_map_load(map, 0);
    afc_flux_map_run(map);
    afc_free(exact);
    afc_free(state);
    return moved;
}
