/* A rough cell is seen as the unit box, collapsed if it is a simplex, and the piece with the
 * largest error is halved along the one axis that causes it. So a layer along a side costs the
 * logarithm of its width. The rule has points on the sides of a piece, or it would miss such a
 * layer. */
#include "fem/error_density.h"

#include "base/memory.h"
#include "fem/field.h"

enum { RULE_POINTS = 7, MAX_PIECES = 400 };

static const double TOLERANCE = 1e-4;
/* Keeps the points off the cell's corners, where a singular solution has no gradient. */
static const double INSET = 1e-10;

/* The 4-point Lobatto rule and its Kronrod extension on [0, 1]: Gander and Gautschi, BIT 40, 2000.
 */
static const double abscissa[RULE_POINTS] = {
    0, 0.09175170953613698, 0.27639320225002103, 0.5, 0.72360679774997897, 0.90824829046386302, 1};
static const double kronrod[RULE_POINTS] = {11.0 / 420,  36.0 / 245, 125.0 / 588, 8.0 / 35,
                                            125.0 / 588, 36.0 / 245, 11.0 / 420};
static const double lobatto[RULE_POINTS] = {1.0 / 12, 0, 5.0 / 12, 0, 5.0 / 12, 0, 1.0 / 12};

typedef struct piece {
    double low[3];
    double width[3];
    double squares[AFC_N_SQUARES];
    double error[3][AFC_N_SQUARES]; /* per axis */
} piece;

bool afc_exact_values_at(const afc_error_job *job, int32_t count, const afc_vector *x,
                         afc_exact_values *exact, afc_error *error) {
    const afc_problem *problem = job->system->problem;
    /* The values of the jet come first, and serve as u once they are there. */
    const afc_points points = {job->system->mesh->dim, count, x, job->time, exact->jet};
    exact->count = count;
    exact->tensor = afc_problem_describe(problem)->tensor_diffusion;
    return afc_problem_evaluate(problem, AFC_FIELD_EXACT_JET, &points, exact->jet, error) &&
           afc_problem_evaluate(problem, AFC_FIELD_DIFFUSION, &points, exact->diffusion, error) &&
           afc_problem_evaluate(problem, AFC_FIELD_SIGMA, &points, exact->sigma, error);
}

void afc_add_error_squares(const afc_exact_values *exact, int32_t p, double value,
                           afc_vector gradient, double weight, double squares[AFC_N_SQUARES]) {
    const int32_t count = exact->count;
    const double e = exact->jet[p] - value;
    const afc_vector g = afc_sub(afc_field_vector(exact->jet + count, count, p), gradient);
    const afc_vector flux = afc_diffusive_flux(exact->tensor, exact->diffusion, count, p, g);
    squares[AFC_SQUARE_L2] += weight * e * e;
    squares[AFC_SQUARE_H1] += weight * afc_dot(g, g);
    squares[AFC_SQUARE_ENERGY] += weight * (afc_dot(flux, g) + exact->sigma[p] * e * e);
}

static int32_t digit(int32_t point, int32_t axis) {
    for (; axis > 0; axis--) {
        point /= RULE_POINTS;
    }
    return point % RULE_POINTS;
}

typedef struct rough_cell {
    int32_t index;
    int32_t corners[4]; /* of a simplex, the steepest first */
} rough_cell;

/* The box collapses at the last corners, where a layer would not follow its axes. */
static rough_cell orient(const afc_error_job *job, int32_t cell) {
    const afc_mesh *mesh = job->system->mesh;
    rough_cell oriented = {cell, {0, 1, 2, 3}};
    double slopes[4];
    for (int32_t k = 0; k <= mesh->dim; k++) {
        const double slope = afc_length(afc_field_vector(
            job->nodal_jets + mesh->n_nodes, mesh->n_nodes, afc_cell_nodes(mesh, cell)[k]));
        int32_t place = k;
        for (; place > 0 && slopes[place - 1] < slope; place--) {
            slopes[place] = slopes[place - 1];
            oriented.corners[place] = oriented.corners[place - 1];
        }
        slopes[place] = slope;
        oriented.corners[place] = k;
    }
    return oriented;
}

static afc_vector point_of_simplex(const rough_cell *cell, afc_vector in_box) {
    const afc_vector p = afc_collapse_onto_simplex(in_box);
    const double shares[4] = {1 - p.x - p.y - p.z, p.x, p.y, p.z};
    double barycentric[4] = {0};
    for (int32_t k = 0; k < 4; k++) {
        barycentric[cell->corners[k]] = shares[k];
    }
    return (afc_vector){barycentric[1], barycentric[2], barycentric[3]};
}

/* The basis at a point of the piece. Returns the point's Kronrod weight. */
static double locate(const afc_mesh *mesh, const rough_cell *cell, const piece *box, int32_t point,
                     afc_basis *basis) {
    double at[3] = {0};
    double weight = 1;
    for (int32_t axis = 0; axis < mesh->dim; axis++) {
        const int32_t k = digit(point, axis);
        at[axis] = fmin(fmax(box->low[axis] + box->width[axis] * abscissa[k], INSET), 1 - INSET);
        weight *= box->width[axis] * kronrod[k];
    }
    afc_vector reference = {at[0], at[1], at[2]};
    if (afc_cell_type_of(mesh, cell->index) & AFC_SIMPLICES) {
        weight *= (1 - at[1]) * (1 - at[2]) * (1 - at[2]);
        reference = point_of_simplex(cell, reference);
    }
    afc_basis_at(mesh, cell->index, reference, basis);
    return weight * basis->jacobian;
}

static bool integrate_piece(const afc_error_job *job, const rough_cell *cell, piece *box,
                            afc_error *error) {
    const afc_mesh *mesh = job->system->mesh;
    const int32_t *nodes = afc_cell_nodes(mesh, cell->index);
    const int32_t count = RULE_POINTS * RULE_POINTS * (mesh->dim == 3 ? RULE_POINTS : 1);
    afc_vector x[AFC_BATCH_POINTS];
    afc_vector gradient[AFC_BATCH_POINTS];
    double value[AFC_BATCH_POINTS];
    double weight[AFC_BATCH_POINTS];
    for (int32_t p = 0; p < count; p++) {
        afc_basis basis;
        weight[p] = locate(mesh, cell, box, p, &basis);
        x[p] = basis.x;
        gradient[p] = afc_cell_gradient(mesh, cell->index, &basis, job->u);
        value[p] = 0;
        for (int32_t k = 0; k < afc_cell_size(mesh, cell->index); k++) {
            value[p] += basis.value[k] * job->u[nodes[k]];
        }
    }
    afc_exact_values exact;
    if (!afc_exact_values_at(job, count, x, &exact, error)) {
        return false;
    }
    piece sums = {0};
    for (int32_t p = 0; p < count; p++) {
        double term[AFC_N_SQUARES] = {0};
        afc_add_error_squares(&exact, p, value[p], gradient[p], weight[p], term);
        for (int32_t s = 0; s < AFC_N_SQUARES; s++) {
            sums.squares[s] += term[s];
            for (int32_t axis = 0; axis < mesh->dim; axis++) {
                const int32_t k = digit(p, axis);
                sums.error[axis][s] += (1 - lobatto[k] / kronrod[k]) * term[s];
            }
        }
    }
    for (int32_t s = 0; s < AFC_N_SQUARES; s++) {
        box->squares[s] = sums.squares[s];
        for (int32_t axis = 0; axis < 3; axis++) {
            box->error[axis][s] = fabs(sums.error[axis][s]);
        }
    }
    return true;
}

static piece add_up(const piece *pieces, int32_t count) {
    piece total = {0};
    for (int32_t k = 0; k < count; k++) {
        for (int32_t s = 0; s < AFC_N_SQUARES; s++) {
            total.squares[s] += pieces[k].squares[s];
            total.error[0][s] +=
                pieces[k].error[0][s] + pieces[k].error[1][s] + pieces[k].error[2][s];
        }
    }
    return total;
}

/* The integral that is furthest from its tolerance, or -1 if all meet it. */
static int32_t worst_square(const piece *total, const double negligible[AFC_N_SQUARES]) {
    int32_t worst = -1;
    double worst_excess = 1;
    for (int32_t s = 0; s < AFC_N_SQUARES; s++) {
        const double allowed = TOLERANCE * total->squares[s] + negligible[s];
        if (total->error[0][s] > worst_excess * allowed) {
            worst_excess = total->error[0][s] / allowed;
            worst = s;
        }
    }
    return worst;
}

static bool halve_worst_piece(const afc_error_job *job, const rough_cell *cell, int32_t square,
                              piece *pieces, int32_t count, afc_error *error) {
    piece *worst = &pieces[0];
    int32_t worst_axis = 0;
    for (int32_t k = 0; k < count; k++) {
        for (int32_t axis = 0; axis < 3; axis++) {
            if (pieces[k].error[axis][square] > worst->error[worst_axis][square]) {
                worst = &pieces[k];
                worst_axis = axis;
            }
        }
    }
    worst->width[worst_axis] /= 2;
    pieces[count] = *worst;
    pieces[count].low[worst_axis] += worst->width[worst_axis];
    return integrate_piece(job, cell, worst, error) &&
           integrate_piece(job, cell, &pieces[count], error);
}

bool afc_integrate_rough_cell(const afc_error_job *job, int32_t cell,
                              const double negligible[AFC_N_SQUARES], double squares[AFC_N_SQUARES],
                              double uncertainty[AFC_N_SQUARES], afc_error *error) {
    piece pieces[MAX_PIECES];
    pieces[0] = (piece){.width = {1, 1, 1}};
    const rough_cell oriented = orient(job, cell);
    if (!integrate_piece(job, &oriented, &pieces[0], error)) {
        return false;
    }
    piece total = add_up(pieces, 1);
    for (int32_t count = 1; count < MAX_PIECES; count++) {
        const int32_t square = worst_square(&total, negligible);
        if (square < 0) {
            break;
        }
        if (!halve_worst_piece(job, &oriented, square, pieces, count, error)) {
            return false;
        }
        total = add_up(pieces, count + 1);
    }
    for (int32_t s = 0; s < AFC_N_SQUARES; s++) {
        squares[s] += total.squares[s];
        uncertainty[s] += total.error[0][s];
    }
    return true;
}
