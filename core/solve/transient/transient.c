#include "solve/transient/transient.h"

#include "base/memory.h"
#include "solve/transient/march.h"

bool afc_transient_supports(const afc_method *method, afc_error *error) {
    const afc_flux_scheme scheme = afc_flux_scheme_of(method);
    if (afc_is_fct(scheme)) {
        return true;
    }
    if (scheme != AFC_LIMITED_MASS && scheme != AFC_LUMPED_MASS) {
        return AFC_FAIL(error, AFC_BAD_INPUT, "the plugin %s asks for the unknown flux scheme %d",
                        method->label, (int)scheme);
    }
    if (method->plugin.solution) {
        return AFC_FAIL(error, AFC_BAD_INPUT,
                        "the plugin %s reports a solution other than its iterate, and so has no "
                        "scheme for time-dependent problems",
                        method->label);
    }
    const afc_scheme_ops *ops = afc_scheme_ops_of(method);
    if (ops && ops->fluxes_on_edges) {
        return true;
    }
    if (!ops || method->plugin.flux_limiter) {
        return AFC_FAIL(error, AFC_BAD_INPUT,
                        "the flux scheme of the plugin %s needs an edge diffusion, which it lacks",
                        method->label);
    }
    return ops->is_linear(method) ||
           AFC_FAIL(error, AFC_BAD_INPUT,
                    "the plugin %s is a nonlinear operator, and has no scheme for time-dependent "
                    "problems",
                    method->label);
}

bool afc_law_supports(const afc_method *method, afc_error *error) {
    if (!afc_transient_supports(method, error)) {
        return false;
    }
    return afc_is_fct(afc_flux_scheme_of(method)) ||
           (afc_scheme_ops_of(method)->fluxes_on_edges &&
            method->plugin.supports & AFC_SUPPORTS_CONSERVATION_LAWS) ||
           AFC_FAIL(
               error, AFC_BAD_INPUT,
               "the plugin %s cannot solve a conservation law: that takes a flux limiter, or a "
               "scheme on edges with AFC_SUPPORTS_CONSERVATION_LAWS",
               method->label);
}

/* The linear stepper prepares its matrices for many steps, and a law's last one stage. */
static const afc_stepper_ops *stepper_for(const afc_method *method, const afc_problem *problem) {
    const afc_flux_scheme scheme = afc_flux_scheme_of(method);
    if (afc_is_fct(scheme)) {
        return &afc_fct_stepper;
    }
    const bool linear = afc_scheme_ops_of(method)->is_linear(method) && scheme == AFC_LUMPED_MASS &&
                        !afc_problem_describe(problem)->conservation_law;
    return linear ? &afc_linear_stepper : &afc_edge_stepper;
}

static bool begin(afc_march *march, const afc_transient *transient, const afc_solution *solution,
                  afc_transient_report *report, afc_error *error) {
    return afc_transient_supports(transient->method, error) &&
           afc_march_begin(march, stepper_for(transient->method, solution->system->problem),
                           transient, solution, report, error);
}

static double *last_diffusion(const afc_stepper *stepper) {
    const afc_graph *graph = &stepper->system->graph;
    if (stepper->scheme) {
        return stepper->scheme->b ? AFC_COPY(double, stepper->scheme->b, graph->n_edges + 1) : NULL;
    }
    double *b = afc_edge_array(graph);
    for (int32_t e = 0; e < graph->n_edges; e++) {
        b[e] = (1 - stepper->limiter->alpha[e]) * stepper->system->d[e];
    }
    return b;
}

bool afc_evolve(const afc_transient *transient, afc_solution *solution,
                afc_transient_report *report, afc_error *error) {
    afc_march march;
    if (!begin(&march, transient, solution, report, error)) {
        return false;
    }
    const bool ok = afc_march_on(&march, error);
    solution->convergence = march.total;
    solution->b = ok ? last_diffusion(&march.stepper) : NULL;
    afc_march_end(&march);
    return ok;
}

bool afc_euler_limit(const afc_method *method, const afc_solution *solution, double *limit,
                     afc_error *error) {
    const afc_transient transient = {.method = method, .time = {.end = 1, .steps = 1}};
    afc_transient_report report;
    afc_march march;
    if (!begin(&march, &transient, solution, &report, error)) {
        return false;
    }
    *limit = 1 / march.monitor.now.frequency;
    afc_march_end(&march);
    return true;
}

static bool prefer_explicit_steps(afc_transient *transient, const afc_solution *solution,
                                  afc_error *error) {
    const afc_scheme_ops *ops = afc_scheme_ops_of(transient->method);
    afc_time_settings *time = &transient->time;
    if (!time->is_suggestion || time->theta == 0 || !ops || !ops->prefers_explicit_steps ||
        !ops->prefers_explicit_steps(transient->method)) {
        return true;
    }
    double limit = 0;
    if (!afc_euler_limit(transient->method, solution, &limit, error)) {
        return false;
    }
    if (afc_time_step(time) <= limit) {
        time->scheme = AFC_TIME_SSP2;
        time->theta = 0;
    }
    return true;
}

bool afc_solve_transient(afc_mesh *mesh, const afc_problem *problem, const afc_transient *transient,
                         afc_solution *solution, afc_transient_report *report, afc_error *error) {
    if (!afc_solution_create(mesh, problem, AFC_KEEP_NUMBERING, solution, error)) {
        return false;
    }
    afc_transient chosen = *transient;
    if (!afc_system_initial_values(solution->system, solution->u, error) ||
        !prefer_explicit_steps(&chosen, solution, error) ||
        !afc_evolve(&chosen, solution, report, error)) {
        afc_solution_free(solution);
        return false;
    }
    return true;
}
