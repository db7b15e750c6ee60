#include "run/work/placement.h"

#include "base/memory.h"
#include "mesh/data/borrow_groups.h"
#include "mesh/groups.h"
#include "mesh/open.h"
#include "run/json.h"
#include "run/work/fine_solution.h"

/* Fewer wrong nodes may be those at which the data jump. */
static const double notable_nodes = 0.1;

static bool fits(const afc_problem *problem, const afc_mesh *mesh, afc_error *error) {
    int32_t *sections = AFC_NEW(int32_t, mesh->n_facets);
    afc_problem *bound = afc_problem_match_boundary(problem, mesh, sections, error)
                             ? afc_problem_bind(problem, mesh, error)
                             : NULL;
    afc_free(sections);
    afc_problem_free(bound);
    return bound != NULL;
}

/* Takes over the mesh, which may be NULL, and the method. */
static bool try_mesh(const afc_execution *execution, afc_mesh *mesh, char *method,
                     afc_placement *placement, afc_error *error) {
    afc_placement_free(placement);
    placement->mesh = mesh;
    placement->method = method;
    return mesh && fits(execution->problem, mesh, error);
}

static afc_mesh *with_groups_of_case(const afc_execution *execution, const afc_mesh *mesh) {
    const char *choice = execution->spec->mesh;
    afc_error ignored;
    afc_mesh *opened = choice && !execution->mesh ? afc_mesh_open(choice, 0, &ignored) : NULL;
    const afc_mesh *from = opened ? opened : execution->mesh;
    afc_mesh *copy = from ? afc_mesh_without_groups(mesh) : NULL;
    if (copy && !afc_mesh_borrow_groups(copy, from)) {
        afc_warn("the solution's boundary is not that of the mesh '%s': is it for another domain?",
                 choice);
        afc_mesh_free(copy);
        copy = NULL;
    }
    afc_mesh_free(opened);
    return copy;
}

static afc_mesh *with_sides(const afc_mesh *mesh) {
    afc_mesh *copy = afc_mesh_without_groups(mesh);
    afc_mesh_tag_box(copy);
    return copy;
}

bool afc_place_problem(const afc_execution *execution, const afc_mesh *mesh,
                       afc_placement *placement, afc_error *error) {
    if (!execution->spec->problem) {
        placement->mesh = afc_mesh_copy(mesh);
        return true;
    }
    const char *choice = execution->spec->mesh;
    afc_error ignored;
    const bool placed =
        try_mesh(execution, afc_mesh_without_groups(mesh),
                 afc_strdup("by the problem alone (`where`, or the whole boundary)"), placement,
                 &ignored) ||
        try_mesh(execution, with_groups_of_case(execution, mesh),
                 afc_format("by position, from the groups of the mesh %s", choice ? choice : ""),
                 placement, &ignored) ||
        try_mesh(execution, afc_mesh_copy(mesh), afc_strdup("by the file's own groups"), placement,
                 error) ||
        try_mesh(execution, with_sides(mesh),
                 afc_strdup("by position, from the sides of the bounding box"), placement,
                 &ignored);
    if (!placed) {
        const afc_error cause = *error;
        return AFC_FAIL(error, cause.status,
                        "%s; for groups that the file lacks, use `where`, or give --mesh a mesh of "
                        "this domain that has them",
                        cause.message);
    }
    return afc_problem_review(execution->problem, placement->mesh, error) &&
           afc_reference_review(execution->problem, error);
}

void afc_placement_free(afc_placement *placement) {
    afc_mesh_free(placement->mesh);
    afc_free(placement->method);
    *placement = (afc_placement){0};
}

typedef struct comparison {
    int32_t n_fixed, n_wrong;
    int32_t worst;
    double beyond; /* how far the solution's boundary values leave the range of the data */
} comparison;

static comparison compare(const afc_solution *solution, const double *data) {
    const afc_system *system = solution->system;
    const double *u = solution->u;
    double low = INFINITY, high = -INFINITY, magnitude = 0;
    for (int32_t i = 0; i < system->mesh->n_nodes; i++) {
        low = system->is_dirichlet[i] ? fmin(low, data[i]) : low;
        high = system->is_dirichlet[i] ? fmax(high, data[i]) : high;
        magnitude = fmax(magnitude, fabs(u[i]));
    }
    const double tolerance = 2 * solution->noise + AFC_VISIBLE_SHARE * magnitude;
    comparison c = {.worst = 0};
    for (int32_t i = 0; i < system->mesh->n_nodes; i++) {
        if (system->is_dirichlet[i]) {
            const double beyond = fmax(u[i] - high, low - u[i]);
            c.n_fixed++;
            c.n_wrong += fabs(u[i] - data[i]) > tolerance;
            c.worst = fabs(u[i] - data[i]) > fabs(u[c.worst] - data[c.worst]) ? i : c.worst;
            c.beyond = beyond > tolerance ? fmax(c.beyond, beyond) : c.beyond;
        }
    }
    return c;
}

bool afc_review_dirichlet(const char *path, const afc_solution *solution, double time,
                          json_t *record, afc_error *error) {
    const afc_mesh *mesh = solution->system->mesh;
    double *data = AFC_COPY(double, solution->u, mesh->n_nodes);
    const bool ok = afc_system_impose_dirichlet(solution->system, time, data, error);
    const comparison c = compare(solution, data);
    if (ok && (c.n_wrong > notable_nodes * c.n_fixed || c.beyond > 0)) {
        afc_warn("%s lacks the Dirichlet data at %d of %d nodes, with %.6g for %.6g at %s: unless "
                 "they are imposed weakly, it is a solution of another problem",
                 path, c.n_wrong, c.n_fixed, solution->u[c.worst], data[c.worst],
                 afc_point_text_of(mesh->dim, mesh->points[c.worst]).text);
    }
    AFC_EACH_KEY (name, ok && c.beyond > 0 ? json_object_get(record, "properties") : NULL) {
        json_t *property = json_object_get(json_object_get(record, "properties"), name);
        if (afc_text_is(property, "finding", "holds")) {
            afc_json_put(property, "finding", "undecided");
            afc_json_format(property, "detail",
                            "the boundary values leave the range of the Dirichlet data by %.3g",
                            c.beyond);
        }
    }
    afc_free(data);
    return ok;
}
