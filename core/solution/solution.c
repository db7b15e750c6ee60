#include "solution/solution.h"

#include "base/memory.h"

enum { LARGE_MESH = 200000 }; /* nodes; from here on memory matters more than page faults */

bool afc_solution_create(afc_mesh *mesh, const afc_problem *problem, afc_numbering numbering,
                         afc_solution *solution, afc_error *error) {
    if (numbering == AFC_NUMBER_DOWNWIND && mesh->n_nodes >= LARGE_MESH) {
        afc_map_large_arrays();
    }
    *solution = (afc_solution){.system = afc_system_create(mesh, problem, numbering, error),
                               .convergence.converged = true};
    if (solution->system) {
        solution->u = afc_node_array(&solution->system->graph);
    }
    return solution->system != NULL;
}

void afc_solution_free(afc_solution *solution) {
    afc_system_free(solution->system);
    afc_free(solution->u);
    afc_free(solution->b);
    afc_free(solution->sampled_source);
    afc_free(solution->residual);
    *solution = (afc_solution){0};
}

afc_field afc_solution_field(const afc_solution *solution) {
    const afc_mesh *mesh = solution->system->mesh;
    return afc_nodal_field(afc_open_mesh(mesh), afc_mesh_spread(mesh, solution->u));
}
