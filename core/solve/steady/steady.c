#include "solve/steady/steady.h"

#include "base/memory.h"
#include "fem/residual.h"
#include "solve/operator/operator.h"
#include "solve/steady/relaxation.h"
#include "solve/steady/start.h"

typedef struct edge_scheme {
    const afc_method *method;
    afc_system *system;
    afc_instance *instance;
    double *b;
    double *strongest;           /* NULL unless the plugin has its own */
    double *antidiffusion_bound; /* the same */
} edge_scheme;

static void ask_for_strongest(const edge_scheme *scheme) {
    if (scheme->strongest) {
        scheme->method->edge_diffusion.strongest(afc_instance_context(scheme->instance),
                                                 scheme->strongest);
    }
    if (scheme->antidiffusion_bound) {
        scheme->method->edge_diffusion.antidiffusion_bound(afc_instance_context(scheme->instance),
                                                           scheme->antidiffusion_bound);
    }
}

static const double *strongest_of(const edge_scheme *scheme) {
    return scheme->strongest ? scheme->strongest : scheme->system->d;
}

static bool evaluate(void *data, const double *u, double *r, afc_error *error) {
    const edge_scheme *scheme = data;
    afc_system *system = scheme->system;
    if (system->state) {
        bool changed = false;
        if (!afc_system_update(system, system->time, u, &changed, error) ||
            !afc_instance_update(scheme->instance, error)) {
            return false;
        }
        ask_for_strongest(scheme);
    }
    afc_instance_edge_diffusion(scheme->instance, u, scheme->b);
    afc_residual(system, &system->a, scheme->b, system->load, u, r);
    return true;
}

static bool relax(void *data, double *u, afc_error *error) {
    (void)error;
    const edge_scheme *scheme = data;
    const afc_relaxation relaxation = {
        .system = scheme->system,
        .ops = &scheme->method->edge_diffusion,
        .instance = scheme->instance,
        .matrix = &scheme->system->a,
        .load = scheme->system->load,
        .strongest = strongest_of(scheme),
        .b = scheme->b,
    };
    afc_relax(&relaxation, u);
    return true;
}

/* Names the plugin as the cause of a residual that is not finite, if it is. */
static void blame_plugin(const edge_scheme *scheme, afc_error *error) {
    const afc_graph *graph = &scheme->system->graph;
    const afc_mesh *mesh = scheme->system->mesh;
    for (int32_t e = 0; e < graph->n_edges; e++) {
        if (!isfinite(scheme->b[e])) {
            afc_error_set(
                error, AFC_FAILED, "the plugin returned b_ij = %s for the nodes %d and %d",
                isnan(scheme->b[e]) ? "NaN" : "infinity", afc_node_origin(mesh, graph->edge_i[e]),
                afc_node_origin(mesh, graph->edge_j[e]));
            return;
        }
    }
}

static bool solve_scheme(edge_scheme *scheme, const afc_solver_options *options,
                         afc_solution *solution, afc_error *error) {
    const afc_system *system = scheme->system;
    const bool linear = (scheme->method->edge_diffusion.flags & AFC_LINEAR) != 0;
    const afc_equations equations = {
        .system = system,
        .data = scheme,
        .residual = evaluate,
        .reach = 2,
        .matrix = &system->a,
        .diffusion = linear ? scheme->b : strongest_of(scheme),
        .matrix_follows_u = system->state != NULL,
        .load = system->load,
        .antidiffusion_bound = scheme->antidiffusion_bound,
        .relax = relax,
    };
    afc_nonlinear *solver = afc_nonlinear_create(&equations, options, error);
    const bool solved =
        solver && afc_nonlinear_solve(solver, solution->u, &solution->convergence, error);
    afc_nonlinear_free(solver);
    if (!solved) {
        blame_plugin(scheme, error);
        return false;
    }
    solution->residual = afc_node_array(&system->graph);
    afc_residual(system, &system->a, scheme->b, system->load, solution->u, solution->residual);
    return true;
}

static bool solve_edge_diffusion(const afc_method *method, const afc_solver_options *options,
                                 afc_solution *solution, afc_error *error) {
    afc_system *system = solution->system;
    solution->b = afc_edge_array(&system->graph);
    edge_scheme scheme = {
        .method = method,
        .system = system,
        .instance = afc_instance_create(method, &method->edge_diffusion.lifecycle, system, error),
        .b = solution->b,
    };
    if (!scheme.instance) {
        return false;
    }
    if (method->edge_diffusion.strongest) {
        scheme.strongest = afc_edge_array(&system->graph);
    }
    if (method->edge_diffusion.antidiffusion_bound) {
        scheme.antidiffusion_bound = afc_node_array(&system->graph);
    }
    ask_for_strongest(&scheme);
    const bool solved = solve_scheme(&scheme, options, solution, error);
    afc_instance_free(scheme.instance);
    afc_free(scheme.strongest);
    afc_free(scheme.antidiffusion_bound);
    return solved;
}

bool afc_solve_steady(afc_mesh *mesh, const afc_problem *problem, const afc_method *method,
                      const afc_solver_options *options, const double *guess,
                      afc_solution *solution, afc_error *error) {
    *solution = (afc_solution){0};
    if (!method->plugin.edge_diffusion && method->plugin.cell_operator) {
        return afc_solve_operator(mesh, problem, method, options, guess, solution, error);
    }
    if (!method->plugin.edge_diffusion) {
        return AFC_FAIL(error, AFC_BAD_INPUT, "the plugin %s has no scheme for steady problems",
                        method->label);
    }
    if (!afc_method_supports(method, mesh->cell_types, error) ||
        !afc_steady_start(mesh, problem, guess, solution, error)) {
        return false;
    }
    if (!solve_edge_diffusion(method, options, solution, error)) {
        afc_solution_free(solution);
        return false;
    }
    return true;
}

double afc_solve_memory(uint32_t cell_types, double n_nodes) {
    /* Estimates on the high side, for SMUAS, the largest bundled limiter, with multigrid. */
    if (cell_types & AFC_HEXAHEDRON) {
        return 3600 * n_nodes;
    }
    return (cell_types & AFC_TETRAHEDRON ? 2200 : 900) * n_nodes;
}
