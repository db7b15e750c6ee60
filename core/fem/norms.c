#include "fem/norms.h"

#include "base/memory.h"
#include "fem/field.h"
#include "fem/rough_cell.h"

#include <float.h>

/* A cell is rough if the exact solution's distance from a quadratic exceeds this share of its
 * distance from a linear function. */
static const double ROUGH = 0.25;
/* A share of the error that no subdivision is spent on. */
static const double NEGLIGIBLE = 1e-6;
/* A relative uncertainty of a squared norm that earns a warning. */
static const double UNCERTAIN = 1e-2;
/* Unless the error is below this share of the solution. */
static const double ROUND_OFF = 1e-12;
/* The share by which the exact solution may differ across a periodic seam. */
static const double NOT_PERIODIC = 1e-4;

typedef struct gauss_pass {
    afc_error_integrand errors;
    const double *nodal_jets; /* NULL if the exact solution is a polynomial, and so smooth */
    uint8_t *is_rough;        /* per cell */
} gauss_pass;

/* sum_k phi_k(x) (u_k + grad u_k . (x - x_k) / 2) reproduces quadratics. It takes the corners'
 * gradients, so it also sees a layer that lies between a side and the nearest quadrature point. */
static bool is_rough(const gauss_pass *pass, const afc_batch *batch, int32_t k,
                     const afc_exact_values *exact, const double *u_h) {
    const afc_mesh *mesh = batch->mesh;
    const int32_t *nodes = afc_cell_nodes(mesh, batch->cells[k]);
    double from_quadratic = 0;
    double from_linear = 0;
    double harmless = 0;
    for (int32_t q = 0; q < batch->n_points; q++) {
        const int32_t p = k * batch->n_points + q;
        double linear = 0;
        double curvature = 0;
        for (int32_t i = 0; i < batch->shapes[q].count; i++) {
            const afc_vector gradient =
                afc_field_vector(pass->nodal_jets + mesh->n_nodes, mesh->n_nodes, nodes[i]);
            linear += batch->shapes[q].value[i] * pass->nodal_jets[nodes[i]];
            curvature += batch->shapes[q].value[i] *
                         afc_dot(gradient, afc_sub(batch->x[p], mesh->points[nodes[i]]));
        }
        const double u = exact->jet[p];
        if (!isfinite(curvature)) {
            return true;
        }
        from_quadratic = fmax(from_quadratic, fabs(u - linear - curvature / 2));
        from_linear = fmax(from_linear, fabs(u - linear));
        harmless = fmax(harmless, NEGLIGIBLE * fabs(u - u_h[p]) + 64 * DBL_EPSILON * fabs(u));
    }
    return from_quadratic > ROUGH * from_linear + harmless;
}

static bool visit_for_errors(const void *data, const afc_batch *batch, afc_error *error) {
    const gauss_pass *pass = data;
    afc_exact_values exact;
    if (!afc_exact_values_at(&pass->errors, batch->n_cells * batch->n_points, batch->x, &exact,
                             error)) {
        return false;
    }
    double u_h[AFC_BATCH_POINTS];
    afc_batch_interpolate(batch, pass->errors.u, u_h);
    for (int32_t k = 0; k < batch->n_cells; k++) {
        const int32_t cell = batch->cells[k];
        pass->is_rough[cell] = pass->nodal_jets && is_rough(pass, batch, k, &exact, u_h);
        if (pass->is_rough[cell]) {
            continue;
        }
        double squares[AFC_N_SQUARES] = {0};
        afc_vector gradient = {0};
        for (int32_t q = 0; q < batch->n_points; q++) {
            if (q == 0 || !batch->affine) {
                afc_basis basis;
                afc_basis_from_shape(batch->mesh, cell, &batch->shapes[q], &basis);
                gradient = afc_cell_gradient(batch->mesh, cell, &basis, pass->errors.u);
            }
            const int32_t p = k * batch->n_points + q;
            afc_add_error_squares(&exact, p, u_h[p], gradient, batch->weight[p], squares);
        }
        for (int32_t s = 0; s < AFC_N_SQUARES; s++) {
            batch->sums[s] += squares[s];
        }
    }
    return true;
}

typedef struct rough_pass {
    const gauss_pass *gauss;
    const double *smooth; /* the squares over the other cells */
    int32_t n_rough;
} rough_pass;

/* The sums: the rough cells, their uncertainty, and the number that have a jump. */
enum { UNCERTAINTY = AFC_N_SQUARES, JUMPS = 2 * AFC_N_SQUARES, N_ROUGH_SUMS };

static bool visit_rough_cells(const void *data, const afc_batch *batch, afc_error *error) {
    const rough_pass *pass = data;
    for (int32_t k = 0; k < batch->n_cells; k++) {
        if (!pass->gauss->is_rough[batch->cells[k]]) {
            continue;
        }
        double negligible[AFC_N_SQUARES]; /* by what is known of the whole so far */
        for (int32_t s = 0; s < AFC_N_SQUARES; s++) {
            negligible[s] = afc_adaptive_tolerance(batch->mesh->dim) / 4 *
                            (pass->smooth[s] + batch->sums[s]) / pass->n_rough;
        }
        afc_rough_integrals cell;
        if (!afc_integrate_rough_cell(&pass->gauss->errors, batch->cells[k], negligible, &cell,
                                      error)) {
            return false;
        }
        for (int32_t s = 0; s < AFC_N_SQUARES; s++) {
            batch->sums[s] += cell.squares[s];
            batch->sums[UNCERTAINTY + s] += cell.uncertainty[s];
        }
        batch->sums[JUMPS] += cell.has_jump;
    }
    return true;
}

static bool add_rough_cells(const gauss_pass *gauss, double sums[AFC_N_SQUARES], afc_error *error) {
    const afc_mesh *mesh = gauss->errors.mesh;
    int32_t n_rough = 0;
    for (int32_t cell = 0; cell < mesh->n_cells; cell++) {
        n_rough += gauss->is_rough[cell];
    }
    if (n_rough == 0) {
        return true;
    }
    const rough_pass pass = {gauss, sums, n_rough};
    double rough[N_ROUGH_SUMS];
    if (!afc_sum_over_cells(mesh, 0, visit_rough_cells, &pass, N_ROUGH_SUMS, rough, error)) {
        return false;
    }
    bool uncertain = false;
    for (int32_t s = 0; s < AFC_N_SQUARES; s++) {
        sums[s] += rough[s];
        uncertain |= rough[UNCERTAINTY + s] > UNCERTAIN * sums[s];
    }
    const double round_off = ROUND_OFF * gauss->errors.size;
    uncertain = uncertain && sums[AFC_SQUARE_L2] > round_off * round_off * afc_domain_measure(mesh);
    if (uncertain) {
        afc_warn("the exact solution varies too fast within cells to be integrated, so the L2 and "
                 "H1 errors may be off by more than %g%%",
                 100 * UNCERTAIN / 2);
    }
    /* Without diffusion a jump is expected, and so is a seminorm without it. */
    if (rough[JUMPS] > 0 &&
        afc_problem_field_traits(gauss->errors.problem, AFC_FIELD_DIFFUSION) != 0) {
        afc_warn("the exact solution has a jump, or a layer as thin as round-off, which the H1 and "
                 "energy errors leave out");
    }
    return true;
}

/* The exact solution's value and gradient at the nodes. A gradient may be missing, as at a
 * re-entrant corner: it is then NaN, which makes the cells around it rough. */
static double *nodal_jets(const afc_error_integrand *errors) {
    const afc_mesh *mesh = errors->mesh;
    const afc_points nodes = {mesh->dim, mesh->n_nodes, mesh->points, errors->time, NULL};
    double *jets = AFC_NEW(double, 4 * (size_t)mesh->n_nodes);
    afc_error ignored;
    if (afc_problem_evaluate(errors->problem, AFC_FIELD_EXACT_JET, &nodes, jets, &ignored)) {
        return jets;
    }
    for (int32_t i = 0; i < mesh->n_nodes; i++) {
        const afc_points point = {mesh->dim, 1, &mesh->points[i], errors->time, NULL};
        double jet[4];
        const bool finite =
            afc_problem_evaluate(errors->problem, AFC_FIELD_EXACT_JET, &point, jet, &ignored);
        for (int32_t c = 0; c < 4; c++) {
            jets[c * mesh->n_nodes + i] = finite ? jet[c] : NAN;
        }
    }
    return jets;
}

static bool integrate_errors(const afc_error_integrand *errors, double sums[AFC_N_SQUARES],
                             afc_error *error) {
    const afc_mesh *mesh = errors->mesh;
    const bool polynomial = afc_problem_field_degree(errors->problem, AFC_FIELD_EXACT) >= 0;
    const gauss_pass pass = {*errors, polynomial ? NULL : nodal_jets(errors),
                             AFC_NEW(uint8_t, mesh->n_cells)};
    const bool ok = afc_sum_over_cells(mesh, afc_quadrature_degree(mesh, -1, 0), visit_for_errors,
                                       &pass, AFC_N_SQUARES, sums, error) &&
                    add_rough_cells(&pass, sums, error);
    afc_free(pass.nodal_jets);
    afc_free(pass.is_rough);
    return ok;
}

static bool visit_for_masses(const void *data, const afc_batch *batch, afc_error *error) {
    (void)error;
    double *masses = *(double *const *)data;
    for (int32_t k = 0; k < batch->n_cells; k++) {
        const int32_t *nodes = afc_cell_nodes(batch->mesh, batch->cells[k]);
        for (int32_t q = 0; q < batch->n_points; q++) {
            for (int32_t i = 0; i < batch->shapes[q].count; i++) {
                if (afc_batch_owns(batch, nodes[i])) {
                    masses[nodes[i]] +=
                        batch->weight[k * batch->n_points + q] * batch->shapes[q].value[i];
                }
            }
        }
    }
    return true;
}

double *afc_lumped_masses(const afc_mesh *mesh) {
    double *masses = AFC_NEW(double, mesh->n_nodes);
    afc_error none;
    afc_visit_cells(mesh, afc_quadrature_degree(mesh, 0, 1), visit_for_masses, &masses, &none);
    return masses;
}

/* Fills the nodal errors, and returns sum |b_ij| (e_j - e_i)^2. */
static double measure_nodal_errors(const afc_system *system, const double *e, const double *b,
                                   afc_errors *errors) {
    const afc_graph *graph = &system->graph;
    double *masses = afc_lumped_masses(system->mesh);
    double e2_squared = 0;
    for (int32_t i = 0; i < graph->n_nodes; i++) {
        errors->e1 += masses[i] * fabs(e[i]);
        e2_squared += masses[i] * e[i] * e[i];
        errors->max = fmax(errors->max, fabs(e[i]));
    }
    errors->e2 = sqrt(e2_squared);
    afc_free(masses);
    double stabilisation = 0;
    for (int32_t edge = 0; b && edge < graph->n_edges; edge++) {
        const double jump = e[graph->edge_j[edge]] - e[graph->edge_i[edge]];
        stabilisation += fabs(b[edge]) * jump * jump;
    }
    return stabilisation;
}

/* From the nodes of the open mesh to those of the periodic one, in place. */
static void glue_exact_values(const afc_mesh *mesh, double size, double *values) {
    double *open_values = AFC_COPY(double, values, afc_open_mesh(mesh)->n_nodes);
    const double mismatch = afc_mesh_gather(mesh, open_values, values);
    if (mismatch > NOT_PERIODIC * size) {
        afc_warn(
            "exact is not periodic: its values at partner nodes differ by up to %.3g, so it does "
            "not solve the problem; give it the period of the mesh",
            mismatch);
    }
    afc_free(open_values);
}

bool afc_measure_errors(const afc_system *system, double time, const double *u, const double *b,
                        afc_errors *errors, afc_error *error) {
    double squares[AFC_N_SQUARES];
    const afc_mesh *open = afc_open_mesh(system->mesh);
    const afc_points nodes = {open->dim, open->n_nodes, open->points, time, NULL};
    double *e = AFC_NEW(double, open->n_nodes);
    const double *spread = system->mesh->gluing ? afc_mesh_spread(system->mesh, u) : NULL;
    afc_error_integrand integrand = {system->problem, open, time, spread ? spread : u, e, 0};
    bool ok = afc_problem_evaluate(system->problem, AFC_FIELD_EXACT, &nodes, e, error);
    for (int32_t i = 0; ok && i < open->n_nodes; i++) {
        integrand.size = fmax(integrand.size, fabs(e[i]));
    }
    ok = ok && integrate_errors(&integrand, squares, error);
    if (ok && spread) {
        glue_exact_values(system->mesh, integrand.size, e);
    }
    afc_free(spread);
    if (ok) {
        for (int32_t i = 0; i < system->graph.n_nodes; i++) {
            e[i] -= u[i];
        }
        *errors = (afc_errors){
            .l2 = sqrt(squares[AFC_SQUARE_L2]),
            .h1 = sqrt(squares[AFC_SQUARE_H1]),
            .energy = sqrt(squares[AFC_SQUARE_ENERGY]),
        };
        const double stabilisation = measure_nodal_errors(system, e, b, errors);
        errors->h = sqrt(squares[AFC_SQUARE_ENERGY] + stabilisation);
    }
    afc_free(e);
    return ok;
}

static bool visit_for_norms(const void *data, const afc_batch *batch, afc_error *error) {
    (void)error;
    const double *u = data;
    double values[AFC_BATCH_POINTS];
    afc_batch_interpolate(batch, u, values);
    for (int32_t k = 0; k < batch->n_cells; k++) {
        afc_vector gradient = {0};
        for (int32_t q = 0; q < batch->n_points; q++) {
            if (q == 0 || !batch->affine) {
                afc_basis basis;
                afc_basis_from_shape(batch->mesh, batch->cells[k], &batch->shapes[q], &basis);
                gradient = afc_cell_gradient(batch->mesh, batch->cells[k], &basis, u);
            }
            const int32_t p = k * batch->n_points + q;
            batch->sums[0] += batch->weight[p] * values[p] * values[p];
            batch->sums[1] += batch->weight[p] * afc_dot(gradient, gradient);
        }
    }
    return true;
}

afc_norms afc_measure_norms(const afc_mesh *mesh, const double *u) {
    double squares[2];
    afc_error none;
    afc_sum_over_cells(mesh, afc_quadrature_degree(mesh, 0, 2), visit_for_norms, u, 2, squares,
                       &none);
    afc_norms norms = {sqrt(squares[0]), sqrt(squares[1]), u[0], u[0]};
    for (int32_t i = 1; i < mesh->n_nodes; i++) {
        norms.min = fmin(norms.min, u[i]);
        norms.max = fmax(norms.max, u[i]);
    }
    return norms;
}

double afc_domain_measure(const afc_mesh *mesh) {
    double *masses = afc_lumped_masses(mesh);
    double sum = 0;
    for (int32_t i = 0; i < mesh->n_nodes; i++) {
        sum += masses[i];
    }
    afc_free(masses);
    return sum;
}
