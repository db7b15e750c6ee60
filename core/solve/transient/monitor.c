#include "solve/transient/monitor.h"

#include "base/memory.h"

#include <float.h>

enum { UPPER, LOWER };

/* Of one step, relative to |u| (1 + dt max l_ii / m_i). */
static const double ROUND_OFF = 32 * DBL_EPSILON;
/* A row sum below this share of the largest l_ii / m_i is round-off of the assembly. */
static const double NEGLIGIBLE = 1e-12;

afc_monitor afc_monitor_create(const afc_stepper *stepper, afc_transient_report *report) {
    const afc_graph *graph = &stepper->system->graph;
    afc_monitor monitor = {
        .stepper = stepper,
        .report = report,
        .free_mass = afc_node_array(graph),
        .work = afc_node_array(graph),
    };
    for (int32_t i = 0; i < graph->n_nodes; i++) {
        monitor.free_mass[i] = stepper->system->is_dirichlet[i] ? 0 : stepper->mass[i];
        monitor.volume += stepper->mass[i];
    }
    *report = (afc_transient_report){
        .settings = stepper->transient->time,
        .time = stepper->transient->time.start,
        .step_limit = HUGE_VAL,
        .range = afc_range_of(graph->n_nodes, stepper->u),
        .allowed = afc_range_of(graph->n_nodes, stepper->u),
        .alpha_range = AFC_EMPTY_RANGE,
    };
    return monitor;
}

void afc_monitor_free(afc_monitor *monitor) {
    afc_free(monitor->free_mass);
    afc_free(monitor->work);
}

/* Keeps those V of the range for which g <= s V. */
static void restrict_barriers(afc_range *barriers, double g, double s) {
    if (s > 0) {
        barriers->low = afc_max(barriers->low, g / s);
    } else if (s < 0) {
        barriers->high = afc_min(barriers->high, g / s);
    } else if (g > 0) {
        *barriers = AFC_EMPTY_RANGE;
    }
}

void afc_monitor_refresh(afc_monitor *monitor) {
    const afc_stepper *stepper = monitor->stepper;
    const afc_step_coefficients *coefficients = &stepper->coefficients;
    const afc_graph *graph = &stepper->system->graph;
    afc_allowance now = {.barriers = {{-HUGE_VAL, HUGE_VAL}, {-HUGE_VAL, HUGE_VAL}}};
    afc_nodal_product(graph, 1, stepper->inverse_mass, coefficients->stiffness, monitor->work);
    now.frequency = afc_max(afc_range_of(graph->n_nodes, monitor->work).high, 0);
    const double size = afc_range_magnitude(monitor->report->range);
    for (int32_t i = 0; i < graph->n_nodes; i++) {
        double s = stepper->inverse_mass[i] * coefficients->matrix->row_sum[i];
        double g = stepper->inverse_mass[i] * coefficients->load[i];
        if (fabs(s) <= NEGLIGIBLE * now.frequency) {
            now.neglected = afc_max(now.neglected, fabs(s));
            s = 0;
        }
        if (fabs(g) <= ROUND_OFF * now.frequency * size) {
            g = 0; /* within the tolerance of every step */
        }
        now.compression = afc_max(now.compression, -s);
        restrict_barriers(&now.barriers[UPPER], g, s);
        restrict_barriers(&now.barriers[LOWER], -g, s);
    }
    monitor->now = now;
}

void afc_monitor_begin(afc_monitor *monitor) {
    const afc_stepper *stepper = monitor->stepper;
    const int32_t n = stepper->system->graph.n_nodes;
    monitor->at_start = monitor->now;
    monitor->held = afc_range_of(n, stepper->previous);
    monitor->data = afc_range_join(monitor->held, afc_range_of(n, stepper->u));
}

/* Returns whether the violation is the largest so far. */
static bool note(afc_watch *watch, double excess, double tolerance, double size, double time) {
    watch->tested++;
    watch->loosest = afc_max(watch->loosest, size > 0 ? tolerance / size : 0);
    if (excess <= tolerance) {
        return false;
    }
    watch->violated++;
    if (excess <= watch->excess) {
        return false;
    }
    watch->excess = excess;
    watch->tolerance = tolerance;
    watch->time = time;
    watch->node = -1;
    return true;
}

/* A step, ready to be judged. */
typedef struct step_facts {
    double time;
    afc_range range; /* of u and of the iterates */
    double size;
    double tolerance; /* of a nodal value */
} step_facts;

static int32_t extreme_node(const afc_stepper *stepper, double sign) {
    int32_t node = 0;
    for (int32_t i = 1; i < stepper->system->graph.n_nodes; i++) {
        node = sign * stepper->u[i] > sign * stepper->u[node] ? i : node;
    }
    return node;
}

/* Tests sign u <= V for the least V of `barriers` that the data obey, and returns whether there is
 * one. Data that earlier tolerances have let pass the last barrier still count as obeying it. */
static bool test_side(const afc_monitor *monitor, const step_facts *step, int side,
                      afc_range barriers, afc_watch *watch) {
    const double sign = side == UPPER ? 1 : -1;
    const double data = side == UPPER ? monitor->data.high : -monitor->data.low;
    const double reached = side == UPPER ? step->range.high : -step->range.low;
    const double beyond = afc_max(data - barriers.high, 0);
    if (barriers.low > barriers.high || beyond > monitor->granted) {
        return false;
    }
    const double bound = afc_min(afc_max(data, barriers.low), barriers.high);
    afc_transient_report *report = monitor->report;
    const double held = side == UPPER ? monitor->held.high : -monitor->held.low;
    if (watch != &report->positivity && bound > held) {
        report->allowed = afc_range_join(report->allowed, (afc_range){sign * bound, sign * bound});
    }
    if (note(watch, reached - bound, step->tolerance + 4 * beyond, step->size, step->time)) {
        watch->node = extreme_node(monitor->stepper, sign);
    }
    return true;
}

static afc_range barriers_of_step(const afc_monitor *monitor, int side) {
    const afc_range last = monitor->now.barriers[side];
    const afc_range first = monitor->stepper->theta < 1 ? monitor->at_start.barriers[side] : last;
    return (afc_range){afc_max(first.low, last.low), afc_min(first.high, last.high)};
}

static void test_bounds(afc_monitor *monitor, const step_facts *step) {
    const afc_stepper *stepper = monitor->stepper;
    afc_transient_report *report = monitor->report;
    const double rate = afc_max((1 - stepper->theta) * monitor->at_start.frequency,
                                stepper->theta * monitor->now.compression);
    const double limit = rate > 0 ? 1 / rate : HUGE_VAL;
    report->step_limit = afc_min(report->step_limit, limit);
    if (stepper->dt > limit * (1 + ROUND_OFF)) {
        report->above_limit++;
        return;
    }
    const afc_range below = barriers_of_step(monitor, LOWER);
    const bool has_upper =
        test_side(monitor, step, UPPER, barriers_of_step(monitor, UPPER), &report->upper);
    const bool has_lower = test_side(monitor, step, LOWER, below, &report->lower);
    report->allowed.high = has_upper ? report->allowed.high : HUGE_VAL;
    report->allowed.low = has_lower ? report->allowed.low : -HUGE_VAL;
    report->unbounded += !has_upper && !has_lower;
    if (below.low <= 0 && below.high >= 0) {
        test_side(monitor, step, LOWER, (afc_range){0, 0}, &report->positivity);
    }
}

static double weighted_magnitudes(const afc_graph *graph, const double *weight, const double *v) {
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (int32_t i = 0; i < graph->n_nodes; i++) {
        sum += weight[i] * fabs(v[i]);
    }
    return sum;
}

bool afc_monitor_judge(afc_monitor *monitor, double time, afc_error *error) {
    const afc_stepper *stepper = monitor->stepper;
    const afc_step_outcome *outcome = &stepper->outcome;
    const afc_graph *graph = &stepper->system->graph;
    afc_transient_report *report = monitor->report;
    const double dt = stepper->dt;
    afc_nodal_combine(graph, 1, stepper->u, -1, stepper->previous, monitor->work);
    const double defect =
        afc_nodal_dot(graph, monitor->free_mass, monitor->work) - dt * outcome->supply;
    if (!isfinite(defect)) {
        return AFC_FAIL(error, AFC_FAILED, "the solution is not finite");
    }
    step_facts step = {.time = time};
    step.range = afc_range_join(afc_range_of(graph->n_nodes, stepper->u), outcome->iterates);
    step.size = afc_range_magnitude(afc_range_join(step.range, monitor->data));
    const double frequency = afc_max(monitor->at_start.frequency, monitor->now.frequency);
    const double neglected = afc_max(monitor->at_start.neglected, monitor->now.neglected);
    step.tolerance = (ROUND_OFF * (1 + dt * frequency) + dt * neglected) * step.size + DBL_MIN;
    double mass_tolerance = step.tolerance * monitor->volume;
    if (outcome->residual) {
        afc_nodal_product(graph, dt, stepper->inverse_mass, outcome->residual, monitor->work);
        /* The residual acts as a source, and an implicit step compresses what that adds. */
        const double room = afc_max(1 - stepper->theta * dt * monitor->now.compression, ROUND_OFF);
        step.tolerance += afc_range_magnitude(afc_range_of(graph->n_nodes, monitor->work)) / room;
        mass_tolerance += fabs(afc_nodal_dot(graph, monitor->free_mass, monitor->work));
    }
    test_bounds(monitor, &step);
    note(&report->mass, fabs(defect), mass_tolerance, step.size * monitor->volume, time);
    monitor->granted += step.tolerance;
    monitor->defect += defect;
    monitor->most_mass =
        afc_max(monitor->most_mass, weighted_magnitudes(graph, stepper->mass, stepper->u));
    report->mass_defect = monitor->most_mass > 0 ? fabs(monitor->defect) / monitor->most_mass : 0;
    report->substeps++;
    return true;
}
