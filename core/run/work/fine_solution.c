#include "run/work/fine_solution.h"

#include "base/checksum.h"
#include "base/memory.h"
#include "fem/element.h"
#include "fem/norms.h"
#include "fem/residual.h"
#include "mesh/generate.h"
#include "mesh/locate.h"
#include "run/work/cache.h"
#include "solve/steady/start.h"

#include <string.h>

typedef struct reference {
    const afc_problem *problem;
    const char *generator;
    int32_t ne;
    afc_mesh_size size;
    uint64_t key;           /* of all that the fine solution depends on */
    const afc_mesh *coarse; /* at whose nodes it is wanted */
    afc_mesh *fine;
} reference;

static const afc_ini_section *section_of(const afc_problem *problem) {
    return afc_ini_section_of(afc_problem_describe(problem)->file, "reference");
}

static const char *obstacle_to(const afc_problem *problem) {
    if (afc_problem_describe(problem)->transient) {
        return "is for steady problems";
    }
    if (afc_problem_field_traits(problem, AFC_FIELD_CONVECTION) & AFC_FIELD_USES_SOLUTION) {
        return "is for linear problems";
    }
    return afc_problem_field_traits(problem, AFC_FIELD_EXACT) & AFC_FIELD_ABSENT
               ? NULL
               : "is for problems without 'exact'";
}

static bool read_section(reference *r, afc_error *error) {
    static const char *const KEYS[] = {"mesh", "ne", NULL};
    const afc_problem_info *info = afc_problem_describe(r->problem);
    const afc_ini_section *section = section_of(r->problem);
    const afc_ini_entry *mesh = afc_ini_find(section, "mesh");
    const afc_ini_entry *ne = afc_ini_find(section, "ne");
    if (!afc_ini_check_keys(info->file, section, KEYS, error)) {
        return false;
    }
    if (obstacle_to(r->problem)) {
        return AFC_INI_FAIL(info->file, section->line, error, "[reference] %s",
                            obstacle_to(r->problem));
    }
    r->generator = mesh ? mesh->value : info->default_mesh;
    if (!ne || !r->generator || (!mesh && !afc_generator_find(r->generator))) {
        return AFC_INI_FAIL(info->file, section->line, error,
                            "[reference] needs 'ne', and a generator as its or the problem's 'mesh'");
    }
    double value = 0;
    if (!afc_problem_constant(r->problem, ne->value, NULL, &value, error)) {
        return afc_ini_blame(info->file, ne->line, error);
    }
    if (value < 1 || value > INT32_MAX || value != floor(value)) {
        return AFC_INI_FAIL(info->file, ne->line, error, "ne must be a positive integer, not %g",
                            value);
    }
    r->ne = (int32_t)value;
    return afc_mesh_plan(r->generator, r->ne, &r->size, error) ||
           afc_ini_blame(info->file, section->line, error);
}

bool afc_reference_review(const afc_problem *problem, afc_error *error) {
    reference r = {.problem = problem};
    return !section_of(problem) || read_section(&r, error);
}

static uint64_t add_text(uint64_t key, const char *text) {
    return afc_checksum_add(key, text, strlen(text) + 1);
}

static uint64_t key_of(const reference *r) {
    const afc_problem_info *info = afc_problem_describe(r->problem);
    uint64_t key = add_text(add_text(AFC_CHECKSUM_START, PACKAGE_VERSION), r->generator);
    for (size_t s = 0; s < info->file->n_sections; s++) {
        const afc_ini_section *section = &info->file->sections[s];
        key = add_text(add_text(key, section->kind), section->name);
        for (size_t k = 0; k < section->n_entries; k++) {
            key = add_text(add_text(key, section->entries[k].key), section->entries[k].value);
        }
    }
    for (size_t k = 0; k < info->parameters->count; k++) {
        const afc_setting *parameter = &info->parameters->items[k];
        key = add_text(add_text(key, parameter->key), parameter->value);
    }
    return key;
}

static bool galerkin_residual(void *data, const double *u, double *r, afc_error *error) {
    (void)error;
    const afc_solution *solution = data;
    afc_residual(solution->system, &solution->system->a, solution->b, solution->system->load, u, r);
    return true;
}

static bool solve_galerkin(afc_solution *solution, afc_error *error) {
    const afc_system *system = solution->system;
    solution->b = afc_edge_array(&system->graph);
    const afc_equations equations = {.system = system,
                                     .data = solution,
                                     .residual = galerkin_residual,
                                     .reach = 1,
                                     .matrix = &system->a,
                                     .linear = true,
                                     .load = system->load};
    afc_nonlinear *solver = afc_nonlinear_create(&equations, &(afc_solver_options){0}, error);
    const bool ok = solver && afc_nonlinear_solve(solver, solution->u, &solution->convergence, error);
    afc_nonlinear_free(solver);
    return ok && (solution->convergence.converged ||
                  AFC_FAIL(error, AFC_FAILED, "its iteration did not converge"));
}

/* The values are in the generator's order, whatever numbering the solver has chosen. */
static bool fill_fine(const void *data, double *values, afc_error *error) {
    const reference *r = data;
    afc_solution solution;
    if (!afc_memory_fits(afc_solve_memory(r->size.cell_types, r->size.n_nodes), "its solve",
                         error) ||
        !afc_steady_start(r->fine, r->problem, NULL, &solution, error)) {
        return false;
    }
    const bool ok = solve_galerkin(&solution, error);
    for (int32_t i = 0; ok && i < r->fine->n_nodes; i++) {
        values[afc_node_origin(r->fine, i)] = solution.u[i];
    }
    afc_solution_free(&solution);
    return ok;
}

/* NaN outside the fine mesh. */
static double value_at(const afc_mesh *fine, const afc_locator *locator, const double *u,
                       afc_vector x) {
    afc_vector place;
    const int32_t cell = afc_locate(locator, x, &place);
    if (cell < 0) {
        return NAN;
    }
    double phi[AFC_MAX_CELL_NODES];
    const int32_t n = afc_basis_values(afc_cell_type_of(fine, cell), place, phi);
    double value = 0;
    for (int32_t k = 0; k < n; k++) {
        value += phi[k] * u[afc_node_origin(fine, afc_cell_nodes(fine, cell)[k])];
    }
    return value;
}

static bool fill_coarse(const void *data, double *values, afc_error *error) {
    reference r = *(const reference *)data;
    r.fine = afc_mesh_generate(r.generator, r.ne, error);
    if (!r.fine) {
        return false;
    }
    double *u = AFC_NEW(double, r.fine->n_nodes);
    const bool ok = afc_cached(r.key, r.fine->n_nodes, fill_fine, &r, u, error);
    if (ok) {
        const bool alike = r.fine->dim == r.coarse->dim &&
                           fabs(afc_domain_measure(r.coarse) / afc_domain_measure(r.fine) - 1) < 1e-6;
        afc_locator *locator = afc_locator_create(r.fine);
        for (int32_t i = 0; i < r.coarse->n_nodes; i++) {
            values[afc_node_origin(r.coarse, i)] =
                alike ? value_at(r.fine, locator, u, r.coarse->points[i]) : NAN;
        }
        afc_locator_free(locator);
    }
    afc_free(u);
    afc_mesh_free(r.fine);
    return ok;
}

static uint64_t add_points(uint64_t key, const afc_mesh *mesh) {
    afc_vector *points = AFC_NEW(afc_vector, mesh->n_nodes);
    for (int32_t i = 0; i < mesh->n_nodes; i++) {
        points[afc_node_origin(mesh, i)] = mesh->points[i];
    }
    key = afc_checksum_add(key, points, (size_t)mesh->n_nodes * sizeof *points);
    afc_free(points);
    return key;
}

/* The values at these nodes are kept too, which saves building the fine mesh again. */
bool afc_reference_values(const afc_problem *problem, const afc_mesh *mesh, double **values,
                          afc_error *error) {
    reference r = {.problem = problem, .coarse = mesh};
    *values = NULL;
    if (!section_of(problem)) {
        return true;
    }
    if (!read_section(&r, error)) {
        return false;
    }
    r.key = key_of(&r);
    double *by_origin = AFC_NEW(double, mesh->n_nodes);
    if (!afc_cached(add_points(r.key, mesh), mesh->n_nodes, fill_coarse, &r, by_origin, error)) {
        afc_error_prefix(error, "the reference solution on %s with ne = %d", r.generator, r.ne);
        afc_free(by_origin);
        return false;
    }
    *values = AFC_NEW(double, mesh->n_nodes);
    bool covered = true;
    for (int32_t i = 0; i < mesh->n_nodes; i++) {
        (*values)[i] = by_origin[afc_node_origin(mesh, i)];
        covered = covered && !isnan((*values)[i]);
    }
    afc_free(by_origin);
    if (!covered) {
        afc_warn("the mesh and the reference mesh %s cover different domains, so no errors are given",
                 r.generator);
        afc_free(*values);
        *values = NULL;
    }
    return true;
}
