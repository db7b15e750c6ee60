/* The DMP node by node: at a local maximum without a source, the node's equation must not push u
 * further up, and likewise at a minimum. This is the weak DMP property of the survey by
 * Barrenechea, John and Knobloch, Definitions 3.16 and 3.17. Knobloch's (2023) assumption (A2) is
 * sufficient for it and not necessary, so an edge that breaks (A2) only shows where to look.
 * At a global extremum the same is necessary for the bounds of a time step. */
#include "search/tests/tests.h"

#include "base/memory.h"
#include "fem/rows.h"

#include <string.h>

/* Of the residual, against the row's terms. It leaves room for gradients taken on thin cells. */
static const double tolerance = 1e-11;

/* How many nodes that break (A2) are followed up in a state, in how many states of a specimen, and
 * in how many steps. */
enum { MOST_LEADS = 3, MOST_STATES_WITH_LEADS = 2, SHARPENINGS = 4 };
static const double flattening = 0.01;

typedef struct extremum {
    int32_t node;
    double sign; /* 1 at a maximum, -1 at a minimum, and 0 at neither or on a plateau */
    bool strict;
    double magnitude; /* of u on the patch */
    double height;    /* the largest difference to a neighbour */
} extremum;

static extremum classify(const afc_graph *graph, const double *u, int32_t i) {
    bool above = false, below = false;
    extremum x = {.node = i, .strict = true, .magnitude = fabs(u[i])};
    AFC_FOR_NEIGHBOURS (graph, i, slot) {
        const double u_j = u[graph->neighbour[slot]];
        above |= u[i] > u_j;
        below |= u[i] < u_j;
        x.strict &= u[i] != u_j;
        x.magnitude = afc_max(x.magnitude, fabs(u_j));
        x.height = afc_max(x.height, fabs(u[i] - u_j));
    }
    x.sign = (double)above - (double)below;
    return x;
}

/* A source may hold it up, and so may the reaction: a negative maximum if c > 0, or a positive one
 * if c < 0. */
static bool is_forbidden(const afc_scheme *scheme, const double *u, const extremum *x) {
    const double row_sum = scheme->system->a.row_sum[x->node];
    return !afc_scheme_has_source(scheme, x->sign, x->node) &&
           (row_sum == 0 || x->sign * copysign(1, row_sum) * u[x->node] >= 0);
}

static double row_weight(const afc_trial *trial, int32_t i) {
    if (!trial->map->scheme->ops->fluxes_on_edges) {
        return trial->map->weight[i];
    }
    const afc_graph *graph = &trial->assembly.system->graph;
    double weight = 0;
    AFC_FOR_NEIGHBOURS (graph, i, slot) {
        weight = afc_max(weight, trial->map->weight[graph->edge[slot]]);
    }
    return weight;
}

/* (a_ij + b_ij) |u_j - u_i|, or the like for any flux on the edge: how it pushes an extremum on. */
static double push_of(const afc_flux_map *map, const extremum *x, int32_t slot) {
    const afc_graph *graph = &map->system->graph;
    const afc_matrix_view a = afc_matrix_view_of(&map->system->a);
    const double *u = map->input.predictor;
    const double drop = u[x->node] - u[graph->neighbour[slot]];
    const double flux = map->scheme->b ? map->scheme->b[graph->edge[slot]] * drop
                                       : afc_flux_into(graph, map->scheme->f, x->node, slot);
    return x->sign * (afc_entry_ij(graph, &a, x->node, slot) * drop + flux);
}

/* The slot that pushes most, if that is beyond round-off, or -1. */
static int32_t slot_against_a2(const afc_flux_map *map, const extremum *x) {
    const afc_graph *graph = &map->system->graph;
    int32_t worst = -1;
    double largest = 0;
    if (map->on_edges) {
        AFC_FOR_NEIGHBOURS (graph, x->node, slot) {
            const double push = push_of(map, x, slot);
            if (push > largest &&
                push > tolerance * map->weight[graph->edge[slot]] * x->magnitude) {
                largest = push;
                worst = slot;
            }
        }
    }
    return worst;
}

static afc_outcome report(afc_trial *trial, const double *u, const extremum *x, double residual) {
    const afc_system *system = trial->assembly.system;
    const afc_graph *graph = &system->graph;
    const afc_matrix_view a = afc_matrix_view_of(&system->a);
    const int32_t i = x->node, slot = trial->map->scheme->b ? slot_against_a2(trial->map, x) : -1;
    const afc_phrase what = afc_phrase_of(
        "u_i = %.6g is a %s local %s, but its equation is off by %.4g, so a %s would hold it there",
        u[i] + 0.0, x->strict ? "strict" : "non-strict", x->sign > 0 ? "maximum" : "minimum",
        -residual, x->sign > 0 ? "sink" : "source");
    if (slot < 0) {
        afc_trial_violated(trial, (afc_place){i, -1}, "%s", what.text);
    } else {
        const int32_t j = graph->neighbour[slot];
        const double a_ij = afc_entry_ij(graph, &a, i, slot),
                     b_ij = trial->map->scheme->b[graph->edge[slot]];
        afc_trial_violated(
            trial, (afc_place){i, j},
            "%s; against (A2), a_ij + b_ij = %.4g, with a_ij = %.4g, b_ij = %.4g and u_j = %.6g",
            what.text, a_ij + b_ij, a_ij, b_ij + 0.0, u[j]);
        afc_witness_add(&trial->witness, "a_ij", a_ij);
        afc_witness_add(&trial->witness, "a_ji", afc_entry_ji(graph, &a, i, slot));
        afc_witness_add(&trial->witness, "b_ij", b_ij);
    }
    afc_witness_add(&trial->witness, "row", -residual);
    trial->witness.size = fabs(residual) / (row_weight(trial, i) * x->height);
    return AFC_VIOLATED;
}

/* The scheme's last pass must have been at u. A residual that is not finite is a violation. */
static afc_outcome judge_node(afc_trial *trial, const double *u, const extremum *x,
                              double residual) {
    const double weight = row_weight(trial, x->node);
    const double allowed =
        tolerance * (weight * x->magnitude + fabs(trial->map->scheme->load[x->node]));
    afc_trial_margin(trial, -x->sign * residual / (weight * x->height + 1e3 * allowed));
    const double excess = x->sign * residual - allowed;
    if (excess <= 0 || excess <= afc_trial_slack(trial) * weight * x->height) {
        return AFC_HOLDS;
    }
    return excess <= afc_error_of_shapes(trial->specimen->mesh) * weight * x->height
               ? afc_trial_undecided(trial, "the cells are too thin to tell a push from round-off")
               : report(trial, u, x, residual);
}

typedef struct lookout {
    afc_trial *trial;
    bool global; /* only the extrema of the whole mesh count */
    double *residual;
} lookout;

/* Runs the scheme at u. */
static void evaluate(const lookout *l, const double *u) {
    afc_flux_map *map = l->trial->map;
    afc_states states = map->states;
    states.u = states.v = u;
    afc_flux_map_set(map, &states);
    if (afc_flux_map_is_sound(map)) {
        afc_scheme_residual(map->scheme, map->input.predictor, l->residual);
    }
}

/* Whether u may not pass this value of that sign at any node, during a step. */
static bool is_global_bound(const afc_system *system, const double *u, double sign, double value) {
    for (int32_t i = 0; i < system->graph.n_nodes; i++) {
        const double growth = sign * (system->load[i] - system->a.row_sum[i] * value);
        if (sign * u[i] > sign * value || (growth > 0 && !system->is_dirichlet[i])) {
            return false;
        }
    }
    return true;
}

/* Brings the neighbours that pull u_i back close to it, so that those which break (A2) decide. */
static void flatten(const afc_flux_map *map, const extremum *x, double *u) {
    const afc_graph *graph = &map->system->graph;
    AFC_FOR_NEIGHBOURS (graph, x->node, slot) {
        const int32_t j = graph->neighbour[slot];
        if (push_of(map, x, slot) < 0) {
            u[j] = u[x->node] + flattening * (u[j] - u[x->node]);
        }
    }
}

/* Flattens the specimen's state step by step, after it has multiplied its differences to u_i by
 * `scale`. At u_i = 0 a reaction neither pulls back nor excuses. A violation keeps its state. */
static afc_outcome sharpen(const lookout *l, int32_t i, double scale) {
    afc_trial *trial = l->trial;
    const afc_system *system = trial->assembly.system;
    double *given = trial->specimen->u, *u = afc_node_array(&system->graph);
    const double level = system->a.row_sum[i] != 0 || scale < 1 ? 0 : given[i];
    for (int32_t k = 0; k < system->graph.n_nodes; k++) {
        u[k] = level + scale * (given[k] - given[i]);
    }
    afc_outcome outcome = AFC_HOLDS;
    for (int step = 0; step <= SHARPENINGS && outcome == AFC_HOLDS; step++) {
        evaluate(l, u);
        const extremum x = classify(&system->graph, u, i);
        if (x.sign == 0 || !afc_flux_map_is_sound(trial->map) ||
            (l->global && !is_global_bound(system, u, x.sign, u[i]))) {
            break;
        }
        outcome = judge_node(trial, u, &x, l->residual[i]);
        if (outcome == AFC_VIOLATED) {
            memcpy(given, u, (size_t)system->graph.n_nodes * sizeof *u);
        }
        flatten(trial->map, &x, u);
    }
    afc_free(u);
    return outcome;
}

/* Looks near the specimen's state for a violation at a node that breaks (A2). A sink there may hide
 * one or cause it, so the state is also scaled to meet it at every size. */
static afc_outcome follow_lead(const lookout *l, const extremum *x) {
    static const double sizes[] = {0.01, 1, 10, 1e3, 1e6};
    const double sink = fabs(l->trial->assembly.system->load[x->node]);
    const double balance = sink / (row_weight(l->trial, x->node) * x->height);
    const bool may_scale = balance > 1e-12 && balance < 1e12 && !l->trial->assembly.system->state;
    afc_outcome outcome = sharpen(l, x->node, 1);
    for (size_t k = 0; may_scale && k < AFC_COUNT(sizes) && outcome == AFC_HOLDS; k++) {
        outcome = sharpen(l, x->node, sizes[k] * balance);
    }
    return outcome;
}

static afc_outcome judge(afc_trial *trial, bool global) {
    afc_flux_map *map = trial->map;
    const afc_system *system = map->system;
    const double *u = trial->specimen->u;
    const afc_states given = map->states;
    const lookout l = {trial, global, afc_node_array(&system->graph)};
    afc_scheme_residual(map->scheme, map->input.predictor, l.residual);
    const afc_range range = afc_range_of(system->graph.n_nodes, u);
    const double top = global && is_global_bound(system, u, 1, range.high) ? range.high : NAN;
    const double bottom = global && is_global_bound(system, u, -1, range.low) ? range.low : NAN;
    extremum leads[MOST_LEADS];
    int32_t n_leads = 0;
    afc_outcome outcome =
        afc_trial_undecided(trial, "no free node is an extremum without a source");
    for (int32_t i = 0; i < system->graph.n_nodes && outcome != AFC_VIOLATED; i++) {
        const extremum x = classify(&system->graph, u, i);
        if (x.sign == 0 || system->is_dirichlet[i] || (global && u[i] != top && u[i] != bottom)) {
            continue;
        }
        if (is_forbidden(map->scheme, u, &x)) {
            outcome = judge_node(trial, u, &x, l.residual[i]);
        }
        if (n_leads < MOST_LEADS && !afc_scheme_has_source(map->scheme, x.sign, i) &&
            slot_against_a2(map, &x) >= 0) {
            leads[n_leads++] = x;
        }
    }
    /* Where fluxes push as a rule, following each state's leads would only cost time. */
    if (n_leads > 0 && trial->detours++ >= MOST_STATES_WITH_LEADS) {
        n_leads = 0;
    }
    for (int32_t k = 0; k < n_leads && outcome != AFC_VIOLATED; k++) {
        outcome = follow_lead(&l, &leads[k]);
    }
    map->states = given;
    afc_free(l.residual);
    return outcome;
}

static afc_outcome judge_local(afc_trial *trial) { return judge(trial, false); }

static afc_outcome judge_global(afc_trial *trial) { return judge(trial, true); }

static void draw_states(afc_random *random, afc_trial *trial) {
    afc_specimen *specimen = trial->specimen;
    afc_draw_state(random, specimen, specimen->u);
    afc_draw_extrema(random, trial->assembly.system, specimen->units.amplitude, specimen->u);
}

/* Cuts the state at two of its values, which makes many extrema global. */
static void draw_cut_states(afc_random *random, afc_trial *trial) {
    draw_states(random, trial);
    double *u = trial->specimen->u;
    const int32_t n = trial->assembly.mesh->n_nodes;
    afc_range cut = AFC_EMPTY_RANGE;
    for (int32_t k = 2 + afc_random_below(random, 8); k > 0; k--) {
        const double value = u[afc_random_below(random, n)];
        cut = afc_range_join(cut, (afc_range){value, value});
    }
    for (int32_t i = 0; i < n; i++) {
        u[i] = afc_min(afc_max(u[i], cut.low), cut.high);
    }
    memcpy(trial->specimen->v, u, (size_t)n * sizeof *u);
}

static const char *obstacle(const afc_inquiry *inquiry) {
    return inquiry->subject->method->plugin.solution ? "the scheme's unknown is not its solution"
                                                     : NULL;
}

const afc_test afc_test_extrema = {
    .id = "extrema",
    .check = "dmp",
    .scope = "local extrema",
    .statement = "no strict or non-strict extremum can grow",
    .property = AFC_PROPERTY_DMP,
    AFC_OF_SCHEME,
    .obstacle = obstacle,
    .n_specimens = 400,
    .n_states = 30,
    .most_nodes = 140000,
    .draw_states = draw_states,
    .judge = judge_local,
};

const afc_test afc_test_rate_bounds = {
    .id = "rate-bounds",
    .check = "bounds",
    .scope = "global extrema",
    .statement = "no maximum of the whole mesh rises, and no minimum falls",
    .property = AFC_PROPERTY_BOUNDS,
    .needs = AFC_GIVES_RATES,
    .concerns = afc_concerns_nobody,
    .map = &afc_scheme_map,
    .leaves_out = AFC_IN_STEADY,
    .n_specimens = 300,
    .n_states = 12,
    .draw_states = draw_cut_states,
    .judge = judge_global,
};
