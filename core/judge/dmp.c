#include "judge/dmp.h"

#include "base/list.h"
#include "fem/rows.h"
#include "scheme/scheme.h"
#include "solution/step.h"
#include "solve/linear/linear.h"

#include <stdio.h>

/* An excess that the residual explains but that is visible in a plot proves nothing either way. */
static const double visible_share = 1e-3;

/* The maximum principle for sign * u: -1 turns it into the minimum principle. */
typedef struct side {
    const afc_network *network;
    const afc_solution *solution; /* with its residual; else NULL */
    const afc_graph *graph;       /* likewise */
    double sign;
    double magnitude; /* of u */
    double *bound;    /* per node: the most that sign * u can be */
    double global_bound;
    double *spread; /* per node: (A + D)^-1 times the defects; computed when first needed */
} side;

static double value(const side *s, int32_t i) { return s->sign * s->network->u[i]; }

#define FOR_NEIGHBOURS(s, i, k)                                                                    \
    for (int32_t k = (s)->network->neighbours.start[i];                                            \
         (k) < (s)->network->neighbours.start[(i) + 1]; (k)++)

static double local_magnitude(const afc_solution *solution, int32_t i) {
    const afc_graph *graph = &solution->system->graph;
    double magnitude = fabs(solution->u[i]);
    AFC_FOR_NEIGHBOURS (graph, i, slot) {
        magnitude = fmax(magnitude, fabs(solution->u[graph->neighbour[slot]]));
    }
    return magnitude;
}

/* The value up to which row i can lift sign * u. By the theorem it is unlimited where there is a
 * source, and else 0 with a reaction and nothing without. Applied to u minus a constant, the
 * theorem gives g_i / (c, phi_i). */
static double source_level(const afc_solution *solution, afc_dmp_rule rule, double sign,
                           int32_t i) {
    const afc_system *system = solution->system;
    const double load = sign * system->load[i];
    const double reaction = system->a.row_sum[i];
    if (reaction == 0 && load <= 0) {
        return -HUGE_VAL;
    }
    const double round_off = AFC_ROUND_OFF * afc_row_size(system, i);
    if (reaction > round_off) {
        return rule == AFC_DMP_ANY_SHIFT ? load / reaction : load > 0 ? HUGE_VAL : 0;
    }
    const double surplus = load - reaction * sign * solution->u[i];
    return surplus > round_off * local_magnitude(solution, i) ? HUGE_VAL : -HUGE_VAL;
}

/* An operator may weigh g and c in its own way, so it is held to the levels of the whole patch. */
static double level_of(const afc_solution *solution, afc_dmp_rule rule, double sign, int32_t i) {
    const afc_graph *graph = &solution->system->graph;
    if (solution->system->is_dirichlet[i]) {
        return sign * solution->u[i];
    }
    if (afc_samples_source(solution->sampled_source, sign, i)) {
        return HUGE_VAL;
    }
    double level = source_level(solution, rule, sign, i);
    if (!solution->galerkin_data) {
        AFC_FOR_NEIGHBOURS (graph, i, slot) {
            level = fmax(level, source_level(solution, rule, sign, graph->neighbour[slot]));
        }
    }
    return level;
}

struct heap_item {
    double bound;
    int32_t node;
};
typedef AFC_LIST(struct heap_item) heap;

static void heap_push(heap *h, struct heap_item item) {
    size_t k = h->count;
    *AFC_PUSH(*h) = item;
    for (; k > 0 && h->items[(k - 1) / 2].bound < item.bound; k = (k - 1) / 2) {
        h->items[k] = h->items[(k - 1) / 2];
    }
    h->items[k] = item;
}

static struct heap_item heap_pop(heap *h) {
    const struct heap_item top = h->items[0], last = h->items[--h->count];
    size_t k = 0;
    for (size_t child = 1; child < h->count; k = child, child = 2 * k + 1) {
        child += child + 1 < h->count && h->items[child + 1].bound > h->items[child].bound;
        if (h->items[child].bound <= last.bound) {
            break;
        }
        h->items[k] = h->items[child];
    }
    h->items[k] = last;
    return top;
}

static void raise_neighbours(side *s, int32_t i, heap *queue) {
    FOR_NEIGHBOURS (s, i, slot) {
        const int32_t j = s->network->neighbours.items[slot];
        const double reach = afc_min(s->bound[i], value(s, j));
        if (reach > s->bound[j]) {
            s->bound[j] = reach;
            heap_push(queue, (struct heap_item){reach, j});
        }
    }
}

/* Most values are reached downhill from one that is at its bound, which needs no heap. */
static void flow_downhill(side *s) {
    int32_t *reached = AFC_NEW(int32_t, s->network->count), count = 0;
    for (int32_t i = 0; i < s->network->count; i++) {
        reached[count] = i;
        count += s->bound[i] == value(s, i);
    }
    while (count > 0) {
        const int32_t i = reached[--count];
        FOR_NEIGHBOURS (s, i, slot) {
            const int32_t j = s->network->neighbours.items[slot];
            if (s->bound[j] < value(s, j) && value(s, j) <= value(s, i)) {
                s->bound[j] = value(s, j);
                reached[count++] = j;
            }
        }
    }
    afc_free(reached);
}

/* A value must come from a Dirichlet node or a source along a path on which u is nowhere lower.
 * What rises above the best such path is a peak inside some subdomain without a source. */
static void find_bounds(side *s) {
    const int32_t n = s->network->count;
    double lowest = HUGE_VAL;
    for (int32_t i = 0; i < n; i++) {
        lowest = afc_min(lowest, value(s, i));
    }
    s->global_bound = lowest;
    for (int32_t i = 0; i < n; i++) {
        const double level = afc_side_of(s->network->levels[i], s->sign < 0);
        s->bound[i] = afc_max(lowest, afc_min(level, value(s, i)));
        s->global_bound = afc_max(s->global_bound, level);
    }
    flow_downhill(s);
    heap queue = {0};
    for (int32_t i = 0; i < n; i++) {
        raise_neighbours(s, i, &queue);
    }
    while (queue.count > 0) {
        const struct heap_item top = heap_pop(&queue);
        if (top.bound == s->bound[top.node]) {
            raise_neighbours(s, top.node, &queue);
        }
    }
    afc_free(queue.items);
}

static double residual_at(const afc_solution *solution, int32_t i) {
    return solution->residual ? solution->residual[i] : 0;
}

/* By how much equation i may be off: its residual, and the round-off in computing that. */
static double defect(const side *s, int32_t i) {
    const afc_system *system = s->solution->system;
    const double terms =
        fabs(system->load[i]) + afc_row_size(system, i) * local_magnitude(s->solution, i);
    return fabs(residual_at(s->solution, i)) + AFC_ROUND_OFF * terms + DBL_MIN;
}

/* Whether D cancels all of the row, as where the flow leaves a node on all sides, and the scheme's
 * own terms have cancelled likewise. */
static bool is_void(const afc_solution *solution, int32_t i) {
    const afc_system *system = solution->system;
    const afc_graph *graph = &system->graph;
    const afc_matrix_view a = afc_matrix_view_of(&system->a);
    double low_order = fabs(a.row_sum[i]), terms = 0;
    AFC_FOR_NEIGHBOURS (graph, i, slot) {
        const double rise = solution->u[graph->neighbour[slot]] - solution->u[i];
        low_order += fabs(afc_entry_with_diffusion(graph, &a, system->d, i, slot));
        terms += fabs(afc_entry_with_diffusion(graph, &a, solution->b, i, slot) * rise);
    }
    const double round_off = AFC_ROUND_OFF * afc_row_size(system, i);
    return low_order <= round_off && terms <= round_off * local_magnitude(solution, i);
}

/* The height of the spike at node i that its defect can hold up. Under (A2) the row's diagonal is
 * at least its sum plus its negative Galerkin entries. An operator replaces these by entries of its
 * own, which are not known here, and is taken to keep one neighbour's share. */
static double spike_height(const side *s, int32_t i) {
    if (s->solution->b && is_void(s->solution, i)) {
        return 2 * s->magnitude; /* nothing determines u_i */
    }
    const afc_system *system = s->solution->system;
    const afc_matrix_view a = afc_matrix_view_of(&system->a);
    double diagonal = fmax(a.row_sum[i], 0);
    int32_t shares = 0;
    AFC_FOR_NEIGHBOURS (s->graph, i, slot) {
        shares++;
        diagonal += fmax(-afc_entry_ij(s->graph, &a, i, slot), 0);
    }
    return diagonal > 0 ? (s->solution->galerkin_data ? 1 : shares) * defect(s, i) / diagonal : 0;
}

/* How far the defects of all nodes move the low-order solution. Zero if A + D is singular. */
static const double *spread_of_defects(side *s) {
    if (!s->spread) {
        const afc_system *system = s->solution->system;
        s->spread = afc_node_array(s->graph);
        afc_error error;
        afc_linear *linear =
            afc_linear_create(system, &system->a, system->d, AFC_LINEAR_FASTEST, &error);
        for (int32_t i = 0; linear && i < s->graph->n_nodes; i++) {
            s->spread[i] = system->is_dirichlet[i] ? 0 : defect(s, i);
        }
        if (linear) {
            afc_linear_solve(linear, s->spread, s->spread);
            afc_linear_free(linear);
        }
    }
    return s->spread;
}

/* A connected set of nodes above their bounds. */
typedef struct peak {
    int32_t *nodes;
    int32_t count;
    int32_t top;
} peak;

static double excess(const side *s, int32_t i) { return value(s, i) - s->bound[i]; }

static void collect_peak(const side *s, int32_t start, uint8_t *seen, peak *p) {
    p->nodes[0] = p->top = start;
    p->count = 1;
    seen[start] = true;
    for (int32_t k = 0; k < p->count; k++) {
        const int32_t i = p->nodes[k];
        p->top = excess(s, i) > excess(s, p->top) ? i : p->top;
        FOR_NEIGHBOURS (s, i, slot) {
            const int32_t j = s->network->neighbours.items[slot];
            if (!seen[j] && excess(s, j) > 0) {
                seen[j] = true;
                p->nodes[p->count++] = j;
            }
        }
    }
}

/* The sum of the peak's largest spike, once for each of its nodes; the round-off of max |u|; and
 * the spread of all defects at its top. This is a bound for a peak of one node, and an estimate for
 * a wider one, which can be too small where the problem barely determines u. The linear solve is
 * left out where the rest suffices, as it does for most solutions. */
static double peak_tolerance(side *s, const peak *p) {
    const afc_tolerance *of_file = &s->network->tolerance;
    const double bound = s->bound[p->top], top = value(s, p->top);
    if (!s->solution) {
        return afc_tolerance_at(of_file, bound, top) + afc_rounding_of(of_file->precision, bound) +
               AFC_ROUND_OFF * fabs(bound) + DBL_MIN;
    }
    double spike = 0;
    for (int32_t k = 0; k < p->count; k++) {
        spike = fmax(spike, spike_height(s, p->nodes[k]));
    }
    const double stacked = p->count * spike + AFC_ROUND_OFF * s->magnitude;
    return excess(s, p->top) <= stacked ? stacked : stacked + fabs(spread_of_defects(s)[p->top]);
}

typedef struct summary {
    afc_dmp dmp;
    double *violation;
} summary;

static void judge_peak(side *s, const peak *p, summary *t) {
    const double tolerance = peak_tolerance(s, p);
    const double height = excess(s, p->top);
    const bool first_violation = height > tolerance && t->dmp.n_violations == 0;
    if (first_violation ||
        (height > t->dmp.excess && (height > tolerance || t->dmp.n_violations == 0))) {
        t->dmp.node = p->top;
        t->dmp.excess = height;
        t->dmp.tolerance = tolerance;
        t->dmp.sign = s->sign;
    }
    for (int32_t k = 0; k < p->count; k++) {
        const int32_t i = p->nodes[k];
        if (excess(s, i) > tolerance) {
            t->dmp.n_violations++;
            t->dmp.global |= value(s, i) > s->global_bound + tolerance;
            if (t->violation) {
                t->violation[i] = excess(s, i);
            }
        }
    }
}

static void judge_side(side *s, summary *t) {
    find_bounds(s);
    uint8_t *seen = AFC_NEW(uint8_t, s->network->count);
    peak p = {.nodes = AFC_NEW(int32_t, s->network->count)};
    for (int32_t i = 0; i < s->network->count; i++) {
        if (!seen[i] && excess(s, i) > 0) {
            collect_peak(s, i, seen, &p);
            judge_peak(s, &p, t);
        }
    }
    afc_free(p.nodes);
    afc_free(seen);
}

static void conclude(const side *s, summary *t) {
    const afc_network *network = s->network;
    const double magnitude = s->magnitude;
    afc_dmp *dmp = &t->dmp;
    const char *explains = s->solution ? "the residual explains" : "the tolerance is";
    if (dmp->n_violations > 0) {
        const afc_vector x = network->points[dmp->node];
        dmp->outcome = AFC_VIOLATED;
        snprintf(dmp->detail, sizeof dmp->detail,
                 "the %s DMP is violated at %d %s%s: u = %.6g at (%.4g, %.4g, %.4g) is %.3g %s "
                 "its bound, and %s %.1e",
                 dmp->global ? "global" : "local", dmp->n_violations, network->noun,
                 dmp->n_violations == 1 ? "" : "s", network->u[dmp->node], x.x, x.y, x.z,
                 dmp->excess, dmp->sign > 0 ? "above" : "below", explains, dmp->tolerance);
    } else if (dmp->node < 0 || dmp->excess < AFC_NEGLIGIBLE_EXCESS * magnitude) {
        dmp->outcome = AFC_HOLDS;
        snprintf(dmp->detail, sizeof dmp->detail, "no %s is beyond its bounds", network->noun);
    } else {
        const bool visible = dmp->excess > visible_share * magnitude;
        dmp->outcome = visible ? AFC_UNDECIDED : AFC_HOLDS;
        snprintf(dmp->detail, sizeof dmp->detail, "the largest excess is %.1e, and %s %.1e%s",
                 dmp->excess, explains, dmp->tolerance,
                 visible ? ": solve more accurately to decide" : "");
    }
}

static afc_dmp judge(const afc_network *network, const afc_solution *solution, double *violation) {
    summary t = {.dmp = {.outcome = AFC_UNDECIDED, .node = -1}};
    t.violation = violation;
    side s = {.network = network,
              .solution = solution,
              .graph = solution ? &solution->system->graph : NULL,
              .magnitude = afc_magnitude(network->u, network->count),
              .bound = AFC_NEW(double, network->count)};
    for (int sign = 1; sign >= -1; sign -= 2) {
        s.sign = sign;
        judge_side(&s, &t);
    }
    afc_free(s.bound);
    afc_free(s.spread);
    conclude(&s, &t);
    return t.dmp;
}

static void clear(double *violation, int32_t count) {
    for (int32_t i = 0; violation && i < count; i++) {
        violation[i] = 0;
    }
}

afc_dmp afc_dmp_judge_network(const afc_network *network, double *violation) {
    clear(violation, network->count);
    return judge(network, NULL, violation);
}

afc_dmp afc_dmp_judge_by(const afc_solution *solution, afc_dmp_rule rule, double *violation) {
    const afc_graph *graph = &solution->system->graph;
    const int32_t n = graph->n_nodes;
    bool finite = true;
    for (int32_t i = 0; i < n; i++) {
        finite &= isfinite(solution->u[i]) && isfinite(residual_at(solution, i));
    }
    clear(violation, n);
    if (!finite || !solution->convergence.converged) {
        afc_dmp dmp = {.outcome = AFC_UNDECIDED, .node = -1};
        snprintf(dmp.detail, sizeof dmp.detail, "%s",
                 finite ? "the solve did not converge" : "the solution is not finite");
        return dmp;
    }
    int32_t *start = AFC_NEW(int32_t, n + 1), *items = AFC_NEW(int32_t, 2 * (size_t)graph->n_edges);
    afc_range *levels = AFC_NEW(afc_range, n);
    for (int32_t i = 0, end = 0; i < n; start[++i] = end) {
        AFC_FOR_NEIGHBOURS (graph, i, slot) {
            items[end++] = graph->neighbour[slot];
        }
        levels[i] = (afc_range){-level_of(solution, rule, -1, i), level_of(solution, rule, 1, i)};
    }
    afc_network network = {.count = n,
                           .neighbours = {start, items},
                           .points = solution->system->mesh->points,
                           .u = solution->u,
                           .levels = levels,
                           .noun = "node"};
    const afc_dmp dmp = judge(&network, solution->residual ? solution : NULL, violation);
    afc_table_free(&network.neighbours);
    afc_free(levels);
    return dmp;
}

afc_dmp afc_global_bounds_of(afc_dmp dmp) {
    if (dmp.outcome == AFC_VIOLATED && !dmp.global) {
        dmp.outcome = AFC_HOLDS;
        snprintf(dmp.detail, sizeof dmp.detail, "u stays within the bounds of its data");
    }
    return dmp;
}
