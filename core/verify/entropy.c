#include "verify/entropy.h"

#include "base/memory.h"
#include "mesh/generate.h"
#include "problem/builder.h"
#include "solve/transient/transient.h"
#include "verify/conditions.h"
#include "verify/record.h"

enum { COARSE = 128, REFINEMENT = 4, PER_SCOPE = 2, SAMPLES = 16 };

/* Kuznetsov's rate, which monotone schemes attain at least. A wrong limit has the order 0. */
static const double least_order = 0.5;
/* No wave is faster than 1, so they stay in (0, 1) and the steps within the positivity limit. */
static const double end_time = 0.4, courant = 0.25;

/* The states meet at s = x - 1/2 = 0. */
typedef struct riemann_problem {
    const char *name, *flux, *exact;
} riemann_problem;

static const struct {
    const char *name;
    riemann_problem problems[PER_SCOPE];
} scopes[] = {
    {"convex fluxes",
     {{"Burgers' shock", "u^2 / 2", "s <= -t/4 ? 1/2 : -1"},
      {"Burgers' rarefaction through u = 0", "u^2 / 2", "s <= -t ? -1 : s >= t ? 1 : s / t"}}},
    {"non-convex fluxes",
     {{"the flux of Kurganov, Petrova and Popov", "u < 1/2 ? u * (1 - u) / 2 : 3/8 - u * (1 - u)",
       "s <= (sqrt(3/2) - 1) * t ? 0 : s >= t ? 1 : (s / t + 1) / 2"},
      {"a cubic flux", "-u^3 / 3", "s > -t/4 ? 1 : s <= -t ? -1 : -sqrt(-s / t)"}}},
};

/* One row of cells, of the simplest type that the plugin supports. */
static afc_mesh *make_row(const afc_method *method, int32_t ne, afc_error *error) {
    const uint32_t cells = method->plugin.cells;
    if (cells & AFC_LINE) {
        return afc_mesh_generate("interval", ne, error);
    }
    const bool plane = cells & (AFC_QUADRILATERAL | AFC_TRIANGLE);
    const char *generator = plane ? (cells & AFC_QUADRILATERAL ? "quad" : "grid1")
                                  : (cells & AFC_HEXAHEDRON ? "hex" : "tet");
    char *choice =
        plane ? afc_format("%s:aspect=%d:ymax=%.17g", generator, ne, 1.0 / ne)
              : afc_format("%s:aspect=%d:ymax=%.17g:zmax=%.17g", generator, ne, 1.0 / ne, 1.0 / ne);
    afc_mesh *mesh = afc_mesh_generate(choice, 1, error);
    afc_free(choice);
    return mesh;
}

static afc_problem *make_problem(const riemann_problem *riemann, int32_t dim, afc_error *error) {
    afc_ini *file = afc_builder_start("the entropy check");
    afc_builder_section(file, "parameters", "");
    afc_builder_set(file, "s", "x - 1/2");
    afc_builder_section(file, "equation", "");
    afc_builder_set(file, "flux", "%s%s", riemann->flux,
                    dim == 1   ? ""
                    : dim == 2 ? ", 0"
                               : ", 0, 0");
    afc_builder_set(file, "source", "0");
    afc_builder_set(file, "exact", "%s", riemann->exact);
    afc_builder_section(file, "boundary", "left, right");
    afc_builder_set(file, "dirichlet", "exact");
    if (dim > 1) {
        afc_builder_section(file, "boundary", "");
        afc_builder_set(file, "neumann", "0");
    }
    return afc_problem_from_file(file, NULL, error);
}

typedef struct measurement {
    double error;
    bool is_claimed; /* the conditions of a claim are met */
} measurement;

/* The L1 error along the x axis. At the nodes alone, it would depend on where a shock falls between
 * two of them. */
static bool l1_error(const afc_solution *solution, int32_t ne, double *sum, afc_error *error) {
    const afc_mesh *mesh = solution->system->mesh;
    double *u = AFC_NEW(double, ne + 1);
    for (int32_t i = 0; i < mesh->n_nodes; i++) {
        if (mesh->points[i].y == 0 && mesh->points[i].z == 0) {
            u[lround(mesh->points[i].x * ne)] = solution->u[i];
        }
    }
    bool ok = true;
    *sum = 0;
    for (int32_t cell = 0; ok && cell < ne; cell++) {
        afc_vector x[SAMPLES];
        double exact[SAMPLES];
        for (int32_t k = 0; k < SAMPLES; k++) {
            x[k] = (afc_vector){(cell + (k + 0.5) / SAMPLES) / ne, 0, 0};
        }
        const afc_points points = {mesh->dim, SAMPLES, x, end_time, NULL};
        ok =
            afc_problem_evaluate(solution->system->problem, AFC_FIELD_EXACT, &points, exact, error);
        for (int32_t k = 0; ok && k < SAMPLES; k++) {
            const double u_h = u[cell] + (k + 0.5) / SAMPLES * (u[cell + 1] - u[cell]);
            *sum += fabs(u_h - exact[k]) / (SAMPLES * ne);
        }
    }
    afc_free(u);
    return ok;
}

static bool measure(const afc_method *method, const riemann_problem *riemann, int32_t ne,
                    measurement *result, afc_error *error) {
    const afc_transient transient = {
        .method = method,
        .time = {AFC_TIME_SSP2, (int32_t)ceil(end_time * ne / courant), .end = end_time}};
    afc_mesh *mesh = make_row(method, ne, error);
    afc_problem *problem = mesh ? make_problem(riemann, mesh->dim, error) : NULL;
    afc_solution solution;
    afc_transient_report report;
    bool ok = problem && afc_solve_transient(mesh, problem, &transient, &solution, &report, error);
    if (ok) {
        result->is_claimed = afc_is_claimed(method, AFC_PROPERTY_ENTROPY, solution.system);
        ok = solution.convergence.converged
                 ? l1_error(&solution, ne, &result->error, error)
                 : AFC_FAIL(error, AFC_FAILED, "step %d did not converge", report.steps);
        afc_solution_free(&solution);
    }
    afc_problem_free(problem);
    afc_mesh_free(mesh);
    return ok;
}

static void record(const afc_check_options *options, const char *scope, bool holds,
                   const char *detail, json_t *checks) {
    const bool claimed = afc_has_claim(options->method, AFC_PROPERTY_ENTROPY);
    const bool demanded = claimed || afc_is_required(options, AFC_PROPERTY_ENTROPY);
    const char *status = holds ? "pass" : demanded ? "fail" : "xfail";
    json_t *check = afc_check_record(checks, options->method, "entropy", scope, status, detail);
    json_object_set_new(check, "claimed", json_boolean(claimed));
}

/* The problem with the lowest order decides. */
static void check_scope(const afc_check_options *options, size_t scope, json_t *checks) {
    char *detail = NULL;
    double lowest = HUGE_VAL;
    for (const riemann_problem *p = scopes[scope].problems; p < scopes[scope].problems + PER_SCOPE;
         p++) {
        measurement coarse, fine;
        afc_error error;
        const bool measured =
            measure(options->method, p, COARSE, &coarse, &error) &&
            measure(options->method, p, COARSE * REFINEMENT, &fine, &error) &&
            (fine.is_claimed || !afc_has_claim(options->method, AFC_PROPERTY_ENTROPY) ||
             AFC_FAIL(&error, AFC_FAILED, "the conditions of the claim are not met there"));
        const double order =
            measured ? log(coarse.error / fine.error) / log(REFINEMENT) : -HUGE_VAL;
        if (order < lowest) {
            lowest = order;
            afc_free(detail);
            detail = measured
                         ? afc_format(
                               "for %s, the L1 error against the entropy solution is %.2e with %d "
                               "cells and %.2e with %d: the order is %.2f (%s >= %g)",
                               p->name, coarse.error, COARSE, fine.error, COARSE * REFINEMENT,
                               order, order >= least_order ? "limit" : "not", least_order)
                         : afc_format("not tested for %s: %s", p->name, error.message);
        }
    }
    record(options, scopes[scope].name, detail && lowest >= least_order,
           detail ? detail : "the errors have no order", checks);
    afc_free(detail);
}

void afc_check_entropy(const afc_check_options *options, json_t *checks) {
    afc_error refusal;
    if (afc_law_supports(options->method, &refusal)) {
        for (size_t scope = 0; scope < AFC_COUNT(scopes); scope++) {
            check_scope(options, scope, checks);
        }
    } else if (afc_has_claim(options->method, AFC_PROPERTY_ENTROPY) ||
               afc_is_required(options, AFC_PROPERTY_ENTROPY)) {
        record(options, NULL, false, refusal.message, checks);
    }
}
