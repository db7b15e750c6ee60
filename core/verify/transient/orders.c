/* The orders of convergence of a flux limiter's scheme, with Crank-Nicolson. */
#include "verify/transient/tests.h"

#include "base/memory.h"
#include "fem/norms.h"
#include "mesh/generate.h"
#include "solve/transient/transient.h"
#include "verify/conditions.h"
#include "verify/record.h"

enum { LEVELS = 3 };

/* A wave with crests, which a limiter clips. */
static const char wave[] = "[equation]\n"
                           "convection = 1, 0.5\n"
                           "source = 0\n"
                           "exact = sin(5*(x - t)) * cos(3*(y - t/2))\n";

/* It has no extrema and keeps its shape, so no limiter has a reason to switch. */
static const char slope[] = "[equation]\n"
                            "convection = -1, -0.5\n"
                            "source = 0\n"
                            "exact = exp(x + 0.7*y + 1.35*t)\n";

typedef struct study {
    const afc_check_options *options;
    const char *generator;
    const char *text;
    double errors[LEVELS];
    uint32_t claimed;
    afc_error obstacle;
} study;

typedef struct level {
    afc_problem *problem;
    afc_mesh *mesh;
    afc_solution solution;
} level;

static void free_level(level *l) {
    afc_solution_free(&l->solution);
    afc_mesh_free(l->mesh);
    afc_problem_free(l->problem);
}

/* To t = 1/4. The caller frees the level, also after a failure. */
static bool solve_level(study *s, int32_t ne, int32_t steps, double tolerance, level *l) {
    const afc_transient transient = {.method = s->options->method,
                                     .time = {.theta = 0.5, .end = 0.25, .steps = steps},
                                     .solver = {.relative_tolerance = tolerance}};
    afc_transient_report report;
    *l = (level){.problem = afc_problem_parse("the order check", s->text, NULL, &s->obstacle)};
    l->mesh = l->problem ? afc_mesh_generate(s->generator, ne, &s->obstacle) : NULL;
    if (!l->mesh || !afc_solve_transient(l->mesh, l->problem, &transient, &l->solution, &report,
                                         &s->obstacle)) {
        return false;
    }
    s->claimed = afc_claimed_properties(transient.method, l->solution.system);
    return l->solution.convergence.converged ||
           AFC_FAIL(&s->obstacle, AFC_FAILED, "step %d did not converge", report.steps);
}

static bool refine_mesh(study *s) {
    bool ok = true;
    for (int32_t k = 0; ok && k < LEVELS; k++) {
        const int32_t ne = 12 << k;
        level l;
        afc_errors errors = {0};
        ok = solve_level(s, ne, ne, 1e-5, &l) &&
             afc_measure_errors(l.solution.system, 0.25, l.solution.u, NULL, &errors, &s->obstacle);
        s->errors[k] = errors.l2;
        free_level(&l);
    }
    return ok;
}

/* The differences between the solutions with dt and dt / 2 fall as the error in time does. */
static bool refine_step(study *s) {
    level last;
    bool ok = solve_level(s, 8, 8, 1e-10, &last);
    for (int32_t k = 0; ok && k < LEVELS; k++) {
        level l;
        ok = solve_level(s, 8, 16 << k, 1e-10, &l);
        if (ok) {
            const afc_graph *graph = &l.solution.system->graph;
            afc_nodal_combine(graph, 1, l.solution.u, -1, last.solution.u, last.solution.u);
            s->errors[k] = afc_measure_norms(l.mesh, last.solution.u).l2;
        }
        free_level(&last);
        last = l;
    }
    free_level(&last);
    return ok;
}

static void record_order(study *s, bool (*refine)(study *), const char *scope, const char *what,
                         double least, json_t *checks) {
    const afc_method *method = s->options->method;
    /* Until a level has been solved, any claim counts. */
    for (const afc_claim *claim = method->claims; claim->property != AFC_PROPERTY_NONE; claim++) {
        s->claimed |= claim->property == AFC_PROPERTY_ORDER ? 1U << AFC_PROPERTY_ORDER : 0;
    }
    const bool solved = refine(s);
    const double order = log2(s->errors[LEVELS - 2] / s->errors[LEVELS - 1]);
    const bool holds = solved && isfinite(order) && order >= least;
    const bool claimed = (s->claimed >> AFC_PROPERTY_ORDER & 1U) != 0;
    char *detail = solved ? afc_format("%s on %s: %.3e, %.3e, %.3e; the order is %.2f (%s >= %g)",
                                       what, s->generator, s->errors[0], s->errors[1], s->errors[2],
                                       order, holds ? "limit" : "not", least)
                          : afc_strdup(s->obstacle.message);
    const bool demanded = claimed || afc_is_required(s->options, AFC_PROPERTY_ORDER);
    const char *violated = demanded ? "fail" : "xfail";
    json_t *record =
        afc_check_record(checks, method, "order", scope, holds ? "pass" : violated, detail);
    json_object_set_new(record, "claimed", json_boolean(claimed));
    afc_free(detail);
}

/* A linearised flux errs by O(h dt) or less, which on a fixed mesh is of first order. */
static double least_order_in_time(const afc_method *method) {
    const afc_flux_scheme scheme = afc_flux_scheme_of(method);
    return scheme == AFC_FCT_LINEARISED || scheme == AFC_FCT_LINEARISED_LOW ||
                   scheme == AFC_FCT_LINEAR
               ? 0.9
               : 1.8;
}

bool afc_check_transient_orders(const afc_check_options *options, json_t *checks,
                                afc_error *error) {
    const afc_method *method = options->method;
    const uint32_t cells = method->plugin.cells;
    if (!method->plugin.flux_limiter) {
        return true;
    }
    if (!afc_transient_supports(method, error)) {
        return false;
    }
    if (!(cells & (AFC_TRIANGLE | AFC_QUADRILATERAL))) {
        afc_check_record(
            checks, method, "order", "in space",
            afc_is_required(options, AFC_PROPERTY_ORDER) ? "fail" : "skip",
            "orders are measured in two dimensions, which the plugin does not support");
        return true;
    }
    const char *generator = cells & AFC_TRIANGLE ? "grid1" : "quad";
    study space = {.options = options, .generator = generator, .text = wave};
    study time = {.options = options, .generator = generator, .text = slope};
    record_order(&space, refine_mesh, "in space", "L2 errors of a wave for ne = 12, 24, 48", 1.5,
                 checks);
    record_order(&time, refine_step, "in time", "L2 changes as dt is halved from 1/32",
                 least_order_in_time(method), checks);
    return true;
}
