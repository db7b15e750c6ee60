/* The orders of convergence of a flux limiter's scheme, with Crank-Nicolson. */
#include "verify/order/order.h"

#include "base/memory.h"
#include "fem/norms.h"
#include "solve/transient/transient.h"
#include "verify/conditions.h"
#include "verify/record.h"

enum { LEVELS = 3 };

/* A wave with crests, which a limiter clips. */
static afc_phrase wave(const afc_order_mesh *mesh) {
    return afc_phrase_of("[equation]\nconvection = 1, 0.5%s\nsource = 0\n"
                         "exact = sin(5*(x - t)) * cos(3*(y - t/2))\n",
                         mesh->dim == 3 ? ", 0" : "");
}

/* It has no extrema and keeps its shape, so no limiter has a reason to switch. */
static afc_phrase slope(const afc_order_mesh *mesh) {
    return afc_phrase_of("[equation]\nconvection = -1, -0.5%s\nsource = 0\n"
                         "exact = exp(x + 0.7*y + 1.35*t)\n",
                         mesh->dim == 3 ? ", 0" : "");
}

typedef struct study {
    const afc_check_options *options;
    const afc_order_mesh *mesh;
    bool claimed;
    afc_phrase problem;
    double errors[LEVELS];
    afc_error obstacle;
} study;

/* To t = 1/4. The caller frees the level, also after a failure. */
static bool solve_level(study *s, int32_t ne, int32_t steps, double tolerance, afc_order_level *l) {
    const afc_transient transient = {.method = s->options->method,
                                     .time = {.theta = 0.5, .end = 0.25, .steps = steps},
                                     .solver = {.relative_tolerance = tolerance}};
    afc_transient_report report;
    return afc_order_level_create(s->mesh, ne, s->problem.text, l, &s->obstacle) &&
           afc_solve_transient(l->mesh, l->problem, &transient, &l->solution, &report,
                               &s->obstacle) &&
           (l->solution.convergence.converged ||
            AFC_FAIL(&s->obstacle, AFC_FAILED, "step %d did not converge", report.steps));
}

static int32_t first_ne(const afc_order_mesh *mesh) { return mesh->dim == 2 ? 12 : 6; }

static bool refine_mesh(study *s) {
    bool ok = true;
    for (int32_t k = 0; ok && k < LEVELS; k++) {
        const int32_t ne = first_ne(s->mesh) << k;
        afc_order_level l;
        afc_errors errors = {0};
        ok = solve_level(s, ne, ne, 1e-5, &l) &&
             afc_measure_errors(l.solution.system, 0.25, l.solution.u, NULL, &errors, &s->obstacle);
        s->errors[k] = errors.l2;
        afc_order_level_free(&l);
    }
    return ok;
}

/* The differences between the solutions with dt and dt / 2 fall as the error in time does. */
static bool refine_step(study *s) {
    afc_order_level last;
    bool ok = solve_level(s, 8, 8, 1e-10, &last);
    for (int32_t k = 0; ok && k < LEVELS; k++) {
        afc_order_level l;
        ok = solve_level(s, 8, 16 << k, 1e-10, &l);
        if (ok) {
            const afc_graph *graph = &l.solution.system->graph;
            afc_nodal_combine(graph, 1, l.solution.u, -1, last.solution.u, last.solution.u);
            s->errors[k] = afc_measure_norms(l.mesh, last.solution.u).l2;
        }
        afc_order_level_free(&last);
        last = l;
    }
    afc_order_level_free(&last);
    return ok;
}

static void record_order(study *s, bool (*refine)(study *), const char *scope, const char *what,
                         double least, json_t *checks) {
    const bool solved = refine(s);
    const double order = log2(s->errors[LEVELS - 2] / s->errors[LEVELS - 1]);
    const bool holds = solved && isfinite(order) && order >= least;
    char *detail = solved ? afc_format("%s on %s: %.3e, %.3e, %.3e; the order is %.2f (%s >= %g)",
                                       what, s->mesh->generator, s->errors[0], s->errors[1],
                                       s->errors[2], order, holds ? "limit" : "not", least)
                          : afc_strdup(s->obstacle.message);
    afc_record_order(checks, s->options, scope, s->claimed, holds, detail);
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

/* The first that meets the conditions. Its generator is NULL if none does. */
static const afc_order_mesh *mesh_for(const afc_method *method, uint32_t conditions) {
    const afc_order_mesh *mesh = afc_order_meshes;
    while (mesh->generator && !afc_order_mesh_fits(mesh, method, wave(mesh).text, conditions)) {
        mesh++;
    }
    return mesh;
}

static void check_on(const afc_check_options *options, const afc_order_mesh *mesh, bool claimed,
                     json_t *checks) {
    const int32_t ne = first_ne(mesh);
    study space = {options, mesh, claimed, .problem = wave(mesh)};
    study time = {options, mesh, claimed, .problem = slope(mesh)};
    record_order(&space, refine_mesh, "in space",
                 afc_phrase_of("L2 errors of a wave for ne = %d, %d, %d", ne, 2 * ne, 4 * ne).text,
                 1.5, checks);
    record_order(&time, refine_step, "in time", "L2 changes as dt is halved from 1/32",
                 least_order_in_time(options->method), checks);
}

bool afc_check_transient_orders(const afc_check_options *options, json_t *checks,
                                afc_error *error) {
    const afc_method *method = options->method;
    if (!afc_transient_supports(method, error)) {
        return false;
    }
    uint32_t done = 0; /* by the places of the meshes */
    AFC_EACH_CLAIM(claim, method, AFC_PROPERTY_ORDER) {
        const afc_order_mesh *mesh = mesh_for(method, claim->conditions);
        if (!mesh->generator) {
            afc_record_untested(checks, method, claim, "in space",
                                "no sequence of meshes meets these conditions");
        } else if (!(done >> (mesh - afc_order_meshes) & 1U)) {
            check_on(options, mesh, true, checks);
            done |= 1U << (mesh - afc_order_meshes);
        }
    }
    const afc_order_mesh *first = mesh_for(method, AFC_ALWAYS);
    if (first->generator && !(done >> (first - afc_order_meshes) & 1U)) {
        check_on(options, first, false, checks);
    }
    return true;
}
