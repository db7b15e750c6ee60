#include "judge/settle.h"

#include "base/memory.h"
#include "fem/rows.h"
#include "judge/dmp.h"

/* Of the residual, against the terms that cancel in it. */
static const double settled_share = 1e-7;

afc_solution *afc_solve_further(const afc_solution *solution, const afc_method *method,
                                afc_solver_options options) {
    const afc_graph *graph = &solution->system->graph;
    afc_solution result = {.system = solution->system,
                           .u = AFC_COPY(double, solution->u, graph->n_padded),
                           .residual = afc_node_array(graph),
                           .galerkin_data = solution->galerkin_data,
                           .sampled_source = solution->sampled_source};
    /* The solver renumbers the copy. Its origins are then the solution's numbers. */
    afc_mesh *mesh = afc_mesh_copy(solution->system->mesh);
    afc_free(mesh->origin);
    mesh->origin = NULL;
    afc_solution further;
    afc_error ignored;
    if (afc_solve_steady(mesh, solution->system->problem, method, &options, solution->u, &further,
                         &ignored)) {
        for (int32_t i = 0; i < graph->n_nodes; i++) {
            result.u[afc_node_origin(mesh, i)] = further.u[i];
            result.residual[afc_node_origin(mesh, i)] = further.residual[i];
        }
        result.convergence = further.convergence;
        afc_solution_free(&further);
    }
    afc_mesh_free(mesh);
    return AFC_COPY(afc_solution, &result, 1);
}

double afc_relative_residual(const afc_solution *solution) {
    const afc_system *system = solution->system;
    const afc_graph *graph = &system->graph;
    const afc_matrix_view a = afc_matrix_view_of(&system->a);
    const double *u = solution->u;
    double squares = 0;
    for (int32_t i = 0; i < graph->n_nodes; i++) {
        double terms = fabs(system->load[i]) + fabs(a.row_sum[i] * u[i]), entries = 0;
        AFC_FOR_NEIGHBOURS (graph, i, slot) {
            const double entry =
                fabs(afc_entry_ij(graph, &a, i, slot) + system->d[graph->edge[slot]]);
            terms += entry * fabs(u[graph->neighbour[slot]] - u[i]);
            entries += entry;
        }
        terms += AFC_ROUND_OFF / settled_share * entries * fabs(u[i]); /* so round-off is settled */
        squares += system->is_dirichlet[i] ? 0 : terms * terms;
    }
    return solution->convergence.residual > 0 ? solution->convergence.residual / sqrt(squares) : 0;
}

static bool has_tolerated_peak(const afc_solution *solution) {
    const afc_dmp dmp = afc_dmp_judge(solution, NULL);
    return dmp.outcome != AFC_VIOLATED &&
           dmp.excess >=
               AFC_NEGLIGIBLE_EXCESS * afc_magnitude(solution->u, solution->system->graph.n_nodes);
}

/* The last digits cost most, so they are left out unless they could decide a peak. */
afc_solution *afc_settle(const afc_solution *solution, const afc_method *method) {
    if (!method || !solution->convergence.converged ||
        afc_relative_residual(solution) <= settled_share) {
        return NULL;
    }
    afc_solution *settled = afc_solve_further(
        solution, method, (afc_solver_options){.relative_tolerance = settled_share});
    if (settled->convergence.converged && has_tolerated_peak(settled)) {
        afc_solution *further = afc_solve_further(settled, method, (afc_solver_options){0});
        afc_further_free(settled);
        return further;
    }
    return settled;
}

void afc_further_free(afc_solution *further) {
    if (further) {
        afc_free(further->u);
        afc_free(further->residual);
        afc_free(further);
    }
}
