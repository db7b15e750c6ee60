#include "solve/transient/monitor.h"

#include "base/memory.h"

#include <float.h>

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
        .alpha_range = AFC_EMPTY_RANGE,
    };
    return monitor;
}

void afc_monitor_free(afc_monitor *monitor) {
    afc_free(monitor->free_mass);
    afc_free(monitor->work);
}

void afc_monitor_refresh(afc_monitor *monitor) {
    const afc_stepper *stepper = monitor->stepper;
    const afc_step_coefficients *coefficients = &stepper->coefficients;
    const afc_graph *graph = &stepper->system->graph;
    afc_allowance now = {.growth = AFC_NO_GROWTH};
    afc_nodal_product(graph, 1, stepper->inverse_mass, coefficients->stiffness, monitor->work);
    now.frequency = afc_max(afc_range_of(graph->n_nodes, monitor->work).high, 0);
    const double size = afc_range_magnitude(monitor->report->range);
    const bool has_own_data = stepper->scheme && !stepper->scheme->ops->galerkin_data;
    for (int32_t i = 0; i < graph->n_nodes; i++) {
        double s = stepper->inverse_mass[i] * coefficients->matrix->row_sum[i];
        double g = stepper->inverse_mass[i] * coefficients->load[i];
        if (fabs(s) <= NEGLIGIBLE * now.frequency) {
            now.neglected = afc_max(now.neglected, fabs(s));
            s = 0;
        }
        if (fabs(g) <= ROUND_OFF * now.frequency * size) {
            now.neglected_supply = afc_max(now.neglected_supply, fabs(g));
            g = 0;
        }
        if (has_own_data) { /* a term that the problem lacks is no excuse */
            s = s != 0 && afc_scheme_has_row_sum(stepper->scheme, copysign(1, s), i) ? s : 0;
            g = g != 0 && afc_scheme_has_source(stepper->scheme, copysign(1, g), i) ? g : 0;
        }
        afc_growth_admit(&now.growth, g, s);
    }
    monitor->now = now;
}

void afc_monitor_begin(afc_monitor *monitor) {
    const afc_stepper *stepper = monitor->stepper;
    const int32_t n = stepper->system->graph.n_nodes;
    monitor->at_start = monitor->now;
    monitor->held = afc_range_of(n, stepper->previous);
    const afc_table *fixed = &stepper->system->dirichlet_nodes;
    monitor->data = AFC_EMPTY_RANGE;
    for (int32_t k = 0; k < fixed->start[afc_problem_boundary_count(stepper->system->problem)];
         k++) {
        const double value = stepper->u[fixed->items[k]];
        monitor->data = afc_range_join(monitor->data, (afc_range){value, value});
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

bool afc_monitor_end(afc_monitor *monitor, double time, afc_error *error) {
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
    const double compression = afc_max(-monitor->now.growth.decay.low, 0);
    const double rate =
        afc_max((1 - stepper->theta) * monitor->at_start.frequency, stepper->theta * compression);
    const double limit = rate > 0 ? 1 / rate : HUGE_VAL;
    report->step_limit = afc_min(report->step_limit, limit);
    afc_step step = {
        .time = time,
        .dt = dt,
        .theta = stepper->theta,
        .first = monitor->at_start.growth,
        .last = monitor->now.growth,
        .before = monitor->held,
        .boundary = monitor->data,
        .reached = afc_range_join(afc_range_of(graph->n_nodes, stepper->u), outcome->iterates),
        .u = stepper->u,
        .n_values = graph->n_nodes,
        .limit = dt > limit * (1 + ROUND_OFF) ? limit : 0,
        .mass_defect = defect,
        .volume = monitor->volume,
    };
    const double size = afc_range_magnitude(afc_range_join(step.reached, monitor->held));
    const double frequency = afc_max(monitor->at_start.frequency, monitor->now.frequency);
    const double neglected = afc_max(monitor->at_start.neglected, monitor->now.neglected);
    step.error = (ROUND_OFF * (1 + dt * frequency) + dt * neglected) * size + DBL_MIN;
    step.mass_error = step.error * monitor->volume;
    /* A source that was round-off beside the largest u so far is none once u has decayed. */
    step.error += dt * afc_max(monitor->at_start.neglected_supply, monitor->now.neglected_supply);
    if (outcome->residual) {
        afc_nodal_product(graph, dt, stepper->inverse_mass, outcome->residual, monitor->work);
        /* The residual acts as a source, and an implicit step compresses what that adds. */
        const double room = afc_max(1 - stepper->theta * dt * compression, ROUND_OFF);
        step.error += afc_range_magnitude(afc_range_of(graph->n_nodes, monitor->work)) / room;
        step.mass_error += fabs(afc_nodal_dot(graph, monitor->free_mass, monitor->work));
    }
    const afc_observer *observer = &stepper->transient->observer;
    if (observer->step) {
        observer->step(observer->data, &step);
    }
    monitor->defect += defect;
    monitor->most_mass =
        afc_max(monitor->most_mass, weighted_magnitudes(graph, stepper->mass, stepper->u));
    report->mass_defect = monitor->most_mass > 0 ? fabs(monitor->defect) / monitor->most_mass : 0;
    return true;
}
