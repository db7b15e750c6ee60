/* The gate of suites/check.ini has a reaction and triangles. Claims that exclude these are tested
 * here, with the same limits, on each mesh that meets their conditions. */
#include "verify/order/order.h"

#include "base/memory.h"
#include "fem/norms.h"
#include "solve/steady/steady.h"
#include "verify/conditions.h"
#include "verify/record.h"

static const double least_l2 = 1.7, least_h1 = 0.7;

/* Example 1 meets these on all nine grids. */
static const uint32_t met_by_the_gate =
    AFC_IF_CONSTANT_COEFFICIENTS | AFC_IF_CONSTANT_CONVECTION | AFC_IF_CONSTANT_DIFFUSION |
    AFC_IF_DIVERGENCE_FREE | AFC_IF_SCALAR_DIFFUSION | AFC_IF_SIMPLICES | AFC_IF_NO_NEUMANN;

/* The problems `example1` and `cube`, without their reaction where it could break the conditions.
 */
static afc_phrase problem_for(const afc_order_mesh *mesh, uint32_t conditions) {
    const bool reacts = !(conditions & (AFC_IF_NO_REACTION | AFC_IF_ONE_NONPOSITIVE));
    return afc_phrase_of("[equation]\nreaction = %d\nlump_reaction = %s\n%s", reacts,
                         conditions & AFC_IF_LUMPED_REACTION ? "yes" : "no",
                         mesh->dim == 2
                             ? "diffusion = 1e-8\nconvection = 3, 2\n"
                               "exact = 100 * x^2 * (1 - x)^2 * y * (1 - y) * (1 - 2*y)\n"
                             : "diffusion = 0.1\nconvection = 1, 1, 1\n"
                               "exact = x * y * z * (1 - x) * (1 - y) * (1 - z)\n");
}

static bool measure(const afc_check_options *options, const afc_order_mesh *mesh, int32_t ne,
                    const char *problem, afc_errors *errors, afc_error *error) {
    const afc_solver_options solver = {.kind = options->solver.kind};
    afc_order_level level;
    const bool ok =
        afc_order_level_create(mesh, ne, problem, &level, error) &&
        afc_solve_steady(level.mesh, level.problem, options->method, &solver, NULL, &level.solution,
                         error) &&
        (level.solution.convergence.converged ||
         AFC_FAIL(error, AFC_FAILED, "the solve for ne = %d did not converge", ne)) &&
        afc_measure_errors(level.solution.system, 0, level.solution.u, NULL, errors, error);
    afc_order_level_free(&level);
    return ok;
}

static bool is_optimal(const afc_check_options *options, const afc_order_mesh *mesh,
                       const char *problem, afc_phrase *detail) {
    const int32_t ne = mesh->dim == 2 ? 32 : 8;
    afc_errors coarse, fine;
    afc_error error;
    if (!measure(options, mesh, ne, problem, &coarse, &error) ||
        !measure(options, mesh, 2 * ne, problem, &fine, &error)) {
        *detail = afc_phrase_of("on %s, %.200s", mesh->generator, error.message);
        return false;
    }
    const double l2 = log2(coarse.l2 / fine.l2), h1 = log2(coarse.h1 / fine.h1);
    *detail = afc_phrase_of("on %s from ne = %d to %d, the orders are %.2f in L2 and %.2f in H1 "
                            "(limits %g and %g)",
                            mesh->generator, ne, 2 * ne, l2, h1, least_l2, least_h1);
    return l2 >= least_l2 && h1 >= least_h1;
}

/* Returns the number of meshes that were judged, up to the first violation. */
static int32_t check_under(const afc_check_options *options, uint32_t conditions, bool claimed,
                           json_t *checks) {
    afc_phrase detail = {0};
    int32_t count = 0;
    bool holds = true;
    for (const afc_order_mesh *mesh = afc_order_meshes; holds && mesh->generator; mesh++) {
        const afc_phrase problem = problem_for(mesh, conditions);
        if (afc_order_mesh_fits(mesh, options->method, problem.text, conditions)) {
            holds = is_optimal(options, mesh, problem.text, &detail);
            count++;
        }
    }
    if (count > 0) {
        detail =
            holds ? afc_phrase_of("holds on %d kinds of mesh; %s", count, detail.text) : detail;
        afc_record_order(checks, options, claimed ? "where claimed" : "other cells", claimed, holds,
                         detail.text);
    }
    return count;
}

void afc_check_steady_orders(const afc_check_options *options, json_t *checks) {
    const afc_method *method = options->method;
    const bool has_triangles = method->plugin.cells & AFC_TRIANGLE;
    AFC_EACH_CLAIM(claim, method, AFC_PROPERTY_ORDER) {
        if ((!has_triangles || (claim->conditions & ~met_by_the_gate)) &&
            check_under(options, claim->conditions, true, checks) == 0) {
            afc_record_untested(checks, method, claim, "where claimed",
                                "no sequence of meshes meets these conditions");
        }
    }
    if (!has_triangles && afc_is_required(options, AFC_PROPERTY_ORDER)) {
        check_under(options, AFC_ALWAYS, false, checks);
    }
}
