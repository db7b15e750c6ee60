#include "solve/steady/start.h"

#include "base/memory.h"

/* A share of a row's entries that is round-off. */
static const double ROUND_OFF = 1e-13;

/* Constants solve the homogeneous equations at the nodes that A + D connects neither to Dirichlet
 * data nor to a reaction. Returns such a node, or -1. */
static int32_t find_undetermined_node(const afc_system *system) {
    const afc_graph *graph = &system->graph;
    const afc_matrix_view a = afc_matrix_view_of(&system->a);
    double *noise = afc_node_array(graph);
    uint8_t *determined = AFC_NEW(uint8_t, graph->n_nodes);
    int32_t *queue = AFC_NEW(int32_t, graph->n_nodes);
    int32_t count = 0;
    for (int32_t i = 0; i < graph->n_nodes; i++) {
        AFC_FOR_NEIGHBOURS (graph, i, slot) {
            noise[i] += ROUND_OFF * fabs(afc_entry_ij(graph, &a, i, slot));
        }
        if (system->is_dirichlet[i] || fabs(a.row_sum[i]) > noise[i]) {
            determined[i] = 1;
            queue[count++] = i;
        }
    }
    for (int32_t head = 0; head < count && count < graph->n_nodes; head++) {
        const int32_t i = queue[head];
        AFC_FOR_NEIGHBOURS (graph, i, slot) {
            const int32_t j = graph->neighbour[slot];
            const double coupling = afc_entry_ji(graph, &a, i, slot) + system->d[graph->edge[slot]];
            if (!determined[j] && fabs(coupling) > noise[j]) {
                determined[j] = 1;
                queue[count++] = j;
            }
        }
    }
    int32_t node = graph->n_nodes - 1;
    while (node >= 0 && determined[node]) {
        node--;
    }
    afc_free(noise);
    afc_free(determined);
    afc_free(queue);
    return node;
}

static bool check_regular(const afc_system *system, afc_error *error) {
    const int32_t node = find_undetermined_node(system);
    if (node < 0) {
        return true;
    }
    const afc_vector x = system->mesh->points[node];
    const afc_ini *file = afc_problem_describe(system->problem)->file;
    const afc_ini_section *equation = afc_ini_section_of(file, "equation");
    char *place = system->mesh->dim == 2 ? afc_format("(%g, %g)", x.x, x.y)
                                         : afc_format("(%g, %g, %g)", x.x, x.y, x.z);
    afc_error_set(error, AFC_BAD_INPUT,
                  "the problem is singular: nothing determines u at %s, since neither diffusion "
                  "nor convection brings Dirichlet data there, and there is no reaction",
                  place);
    afc_free(place);
    return afc_ini_blame(file, equation ? equation->line : 1, error);
}

static bool set_start(const afc_system *system, const double *guess, double *u, afc_error *error) {
    if (!guess) {
        return afc_system_initial_values(system, u, error);
    }
    for (int32_t i = 0; i < system->mesh->n_nodes; i++) {
        u[i] = guess[afc_node_origin(system->mesh, i)];
    }
    return afc_system_impose_dirichlet(system, 0, u, error);
}

bool afc_steady_start(afc_mesh *mesh, const afc_problem *problem, const double *guess,
                      afc_solution *solution, afc_error *error) {
    if (!afc_solution_create(mesh, problem, AFC_NUMBER_DOWNWIND, solution, error)) {
        return false;
    }
    if (!check_regular(solution->system, error) ||
        !set_start(solution->system, guess, solution->u, error)) {
        afc_solution_free(solution);
        return false;
    }
    return true;
}
