#include "fem/piecewise.h"

#include "base/memory.h"
#include "fem/quadrature.h"
#include "formats/shape.h"
#include "mesh/locate.h"

enum {
    MAX_NODES = AFC_MAX_QUADRATIC_NODES,
    MAX_POINTS = 6 * 6 * 6,
    NEWTON_STEPS = 10,
    N_NORMS = 3, /* the squares of L2, H1 and the energy */
};

/* A box is split until two Gauss rules agree to this share, or to the square of round-off. */
static const double AGREEMENT = 1e-3;
static const double SQUARED_NOISE = 1e-22;
static const int MAX_DEPTH[] = {[1] = 12, [2] = 5, [3] = 2};

typedef struct element {
    const afc_shape *shape;
    int32_t n_nodes;
    const int32_t *nodes;
    const afc_mesh_data *u;
} element;

typedef struct basis {
    double weight;
    double value[MAX_NODES];
    double slope[MAX_NODES][3];
} basis;

typedef struct sample {
    afc_vector x, gradient;
    afc_vector duals[3]; /* the gradients of the reference coordinates */
    double u, weight;
} sample;

/* A part of the unit cube, which is collapsed for a simplex. */
typedef struct box {
    double low[3], size;
} box;

static const box WHOLE = {.size = 1};

/* A Gauss rule with the basis at its points, kept while shape and box stay the same. */
typedef struct rule {
    int32_t per_axis, count;
    const afc_shape *shape;
    basis *at;
} rule;

static int32_t count_elements(const afc_mesh_data *u) {
    return u->n_quadratic > 0 ? u->n_quadratic : u->mesh->n_cells;
}

static element element_of(const afc_mesh_data *u, int32_t index) {
    const afc_table cells =
        u->n_quadratic > 0 ? u->quadratic : (afc_table){u->mesh->cell_start, u->mesh->cell_nodes};
    element e = {afc_shapes, cells.start[index + 1] - cells.start[index],
                 cells.items + cells.start[index], u};
    while (e.shape->dim != u->mesh->dim ||
           e.n_nodes != (u->n_quadratic > 0 ? e.shape->n_quadratic : e.shape->n_corners)) {
        e.shape++;
    }
    return e;
}

/* Multiplies by the factor of a barycentric coordinate that is `halves` / 2 at the node. */
static void multiply(double jet[4], bool quadratic, int halves, double t, const double slope[3]) {
    const double f = halves == 0 ? 1 : !quadratic ? t : halves == 1 ? 2 * t : t * (2 * t - 1);
    const double df = halves == 0 ? 0 : !quadratic ? 1 : halves == 1 ? 2 : 4 * t - 1;
    for (int axis = 0; axis < 3; axis++) {
        jet[1 + axis] = jet[1 + axis] * f + jet[0] * df * slope[axis];
    }
    jet[0] *= f;
}

static void evaluate_basis(const element *e, const double t[3], basis *b) {
    const bool quadratic = e->n_nodes > e->shape->n_corners;
    for (int32_t node = 0; node < e->n_nodes; node++) {
        const uint8_t *place = e->shape->places[node];
        double jet[4] = {1, 0, 0, 0};
        for (int axis = 0; axis < e->shape->dim && axis < 3; axis++) {
            double slope[3] = {axis == 0, axis == 1, axis == 2};
            multiply(jet, quadratic, place[axis], t[axis], slope);
            slope[axis] = -1;
            multiply(jet, quadratic, e->shape->simplex ? 0 : 2 - place[axis], 1 - t[axis], slope);
        }
        const double down[3] = {-1, -(e->shape->dim > 1), -(e->shape->dim > 2)};
        multiply(jet, quadratic, e->shape->simplex ? 2 - place[0] - place[1] - place[2] : 0,
                 1 - t[0] - t[1] - t[2], down);
        b->value[node] = jet[0];
        for (int axis = 0; axis < 3; axis++) {
            b->slope[node][axis] = jet[1 + axis];
        }
    }
}

/* Sums are of differences from the first node, which spares small cells the cancellation. */
static sample sample_at(const element *e, const basis *b) {
    const afc_vector *points = e->u->mesh->points;
    const int32_t dim = e->shape->dim;
    sample s = {.x = points[e->nodes[0]], .u = e->u->values[e->nodes[0]]};
    afc_vector tangent[3] = {{0, 0, 0}, {0, dim < 2, 0}, {0, 0, dim < 3}};
    double slope[3] = {0, 0, 0};
    for (int32_t k = 1; k < e->n_nodes; k++) {
        const afc_vector dx = afc_sub(points[e->nodes[k]], points[e->nodes[0]]);
        const double du = e->u->values[e->nodes[k]] - e->u->values[e->nodes[0]];
        s.x = afc_add(s.x, afc_scale(b->value[k], dx));
        s.u += b->value[k] * du;
        for (int axis = 0; axis < 3; axis++) {
            tangent[axis] = afc_add(tangent[axis], afc_scale(b->slope[k][axis], dx));
            slope[axis] += b->slope[k][axis] * du;
        }
    }
    const double determinant = afc_dot(tangent[0], afc_cross(tangent[1], tangent[2]));
    for (int axis = 0; axis < 3; axis++) {
        s.duals[axis] =
            afc_scale(1 / determinant, afc_cross(tangent[(axis + 1) % 3], tangent[(axis + 2) % 3]));
        s.gradient = afc_add(s.gradient, afc_scale(slope[axis], s.duals[axis]));
    }
    s.weight = b->weight * fabs(determinant);
    return s;
}

static rule rule_create(int32_t per_axis) {
    return (rule){.per_axis = per_axis, .at = AFC_NEW(basis, per_axis * per_axis * per_axis)};
}

static void prepare(rule *r, const element *e, box part) {
    if (r->shape == e->shape && part.size == 1) {
        return;
    }
    afc_quadrature line = afc_quadrature_on_line(2 * r->per_axis - 1);
    r->shape = part.size == 1 ? e->shape : NULL;
    r->count = (int32_t)pow(r->per_axis, e->shape->dim);
    for (int32_t p = 0; p < r->count; p++) {
        double t[3] = {0, 0, 0};
        double weight = 1;
        for (int32_t axis = 0, rest = p; axis < e->shape->dim && axis < 3;
             axis++, rest /= r->per_axis) {
            t[axis] = part.low[axis] + part.size * line.points[rest % r->per_axis].x;
            weight *= part.size * line.weights[rest % r->per_axis];
        }
        afc_vector at = {t[0], t[1], t[2]};
        if (e->shape->simplex) {
            weight *= (1 - at.y) * (1 - at.z) * (1 - at.z);
            at = afc_collapse_onto_simplex(at);
        }
        evaluate_basis(e, (const double[]){at.x, at.y, at.z}, &r->at[p]);
        r->at[p].weight = weight;
    }
    afc_quadrature_free(&line);
}

/* Exact for the square of the function on straight cells. */
static rule plain_rule(const afc_mesh_data *u) {
    return rule_create(2 + (u->n_quadratic > 0) + (u->mesh->dim == 3));
}

double *afc_piecewise_masses(const afc_mesh_data *u) {
    if (u->n_quadratic == 0) {
        return afc_lumped_masses(u->mesh);
    }
    double *masses = AFC_NEW(double, u->mesh->n_nodes);
    rule r = plain_rule(u);
    for (int32_t index = 0; index < u->n_quadratic; index++) {
        const element e = element_of(u, index);
        prepare(&r, &e, WHOLE);
        for (const basis *b = r.at; b < r.at + r.count; b++) {
            const double weight = sample_at(&e, b).weight;
            for (int32_t k = 0; k < e.n_nodes; k++) {
                masses[e.nodes[k]] += weight * b->value[k];
            }
        }
    }
    afc_free(r.at);
    return masses;
}

/* A quadratic cell's 2^dim parts follow each other in the mesh. */
static bool sample_near(const afc_mesh_data *v, const afc_locator *locator, afc_vector x,
                        sample *s) {
    afc_location place;
    place.cell = afc_locate(locator, x, &place.reference);
    if (place.cell < 0) {
        return false;
    }
    if (v->n_quadratic == 0) {
        s->u = afc_interpolate(v->mesh, place, v->values, 1, &s->gradient);
        return true;
    }
    const element e = element_of(v, place.cell >> v->mesh->dim);
    double t[3] = {0.25, e.shape->dim > 1 ? 0.25 : 0, e.shape->dim > 2 ? 0.25 : 0};
    double change = 1;
    for (int step = 0; step < NEWTON_STEPS && change > 1e-10; step++) {
        basis b = {0};
        evaluate_basis(&e, t, &b);
        *s = sample_at(&e, &b);
        change = 0;
        for (int axis = 0; axis < 3; axis++) {
            const double dt = afc_dot(s->duals[axis], afc_sub(x, s->x));
            t[axis] += dt;
            change += fabs(dt);
        }
    }
    return true;
}

void afc_piecewise_norms(const afc_mesh_data *u, const afc_mesh_data *v, afc_norms *norms) {
    afc_locator *locator = v ? afc_locator_create(v->mesh) : NULL;
    rule r = plain_rule(u);
    double values = 0;
    double gradients = 0;
    for (int32_t index = 0; index < count_elements(u); index++) {
        const element e = element_of(u, index);
        prepare(&r, &e, WHOLE);
        for (const basis *b = r.at; b < r.at + r.count; b++) {
            const sample own = sample_at(&e, b);
            sample other = {.u = 0};
            if (!v || sample_near(v, locator, own.x, &other)) {
                const afc_vector slope = afc_sub(own.gradient, other.gradient);
                values += own.weight * (own.u - other.u) * (own.u - other.u);
                gradients += own.weight * afc_dot(slope, slope);
            }
        }
    }
    afc_free(r.at);
    if (locator) {
        afc_locator_free(locator);
    }
    norms->l2 = sqrt(values);
    norms->h1 = sqrt(gradients);
}

typedef struct error_integral {
    const afc_problem *problem;
    double time;
    double magnitude; /* of u */
    rule rules[2];    /* the better one last */
    double sums[N_NORMS];
    afc_error *error;
} error_integral;

typedef struct estimate {
    double squares[N_NORMS];
    double volume;
} estimate;

static bool apply(const error_integral *in, const element *e, const rule *r, estimate *found) {
    const int32_t n = r->count;
    sample samples[MAX_POINTS];
    afc_vector x[MAX_POINTS];
    double u[MAX_POINTS];
    for (int32_t p = 0; p < n; p++) {
        samples[p] = sample_at(e, &r->at[p]);
        x[p] = samples[p].x;
        u[p] = samples[p].u;
    }
    const afc_points points = {.dim = e->shape->dim, .count = n, .x = x, .t = in->time, .u = u};
    double jet[4 * MAX_POINTS];
    double d[6 * MAX_POINTS];
    double sigma[MAX_POINTS];
    if (!afc_problem_evaluate(in->problem, AFC_FIELD_EXACT_JET, &points, jet, in->error) ||
        !afc_problem_evaluate(in->problem, AFC_FIELD_DIFFUSION, &points, d, in->error) ||
        !afc_problem_evaluate(in->problem, AFC_FIELD_SIGMA, &points, sigma, in->error)) {
        return false;
    }
    const bool tensor = afc_problem_describe(in->problem)->tensor_diffusion;
    *found = (estimate){.volume = 0};
    for (int32_t p = 0; p < n; p++) {
        const double value = jet[p] - u[p];
        const afc_vector g = afc_sub((afc_vector){jet[n + p], points.dim > 1 ? jet[2 * n + p] : 0,
                                                  points.dim > 2 ? jet[3 * n + p] : 0},
                                     samples[p].gradient);
        const double flux = !tensor ? d[p] * afc_dot(g, g)
                                    : d[p] * g.x * g.x + d[2 * n + p] * g.y * g.y +
                                          d[5 * n + p] * g.z * g.z +
                                          2 * (d[n + p] * g.x * g.y + d[3 * n + p] * g.x * g.z +
                                               d[4 * n + p] * g.y * g.z);
        found->squares[0] += samples[p].weight * value * value;
        found->squares[1] += samples[p].weight * afc_dot(g, g);
        found->squares[2] += samples[p].weight * (flux + sigma[p] * value * value);
        found->volume += samples[p].weight;
    }
    return true;
}

static bool integrate(error_integral *in, const element *e, box part, int depth) {
    const int32_t dim = e->shape->dim;
    estimate found[2];
    for (int k = 0; k < 2; k++) {
        prepare(&in->rules[k], e, part);
        if (!apply(in, e, &in->rules[k], &found[k])) {
            return false;
        }
    }
    const double noise = SQUARED_NOISE * in->magnitude * in->magnitude * found[1].volume;
    const double floors[] = {noise, noise / pow(found[1].volume, 2.0 / dim)};
    bool rough = false;
    for (size_t k = 0; k < AFC_COUNT(floors) && depth < MAX_DEPTH[dim]; k++) {
        rough |= fabs(found[0].squares[k] - found[1].squares[k]) >
                 AGREEMENT * found[1].squares[k] + floors[k];
    }
    for (int k = 0; k < N_NORMS && !rough; k++) {
        in->sums[k] += found[1].squares[k];
    }
    bool ok = true;
    for (int child = 0; ok && rough && child < 1 << dim; child++) {
        box half = {.size = part.size / 2};
        for (int axis = 0; axis < 3; axis++) {
            half.low[axis] = part.low[axis] + (child >> axis & 1) * half.size;
        }
        ok = integrate(in, e, half, depth + 1);
    }
    return ok;
}

static bool integrate_all(const afc_mesh_data *u, error_integral *in) {
    for (int k = 0; k < 2; k++) {
        in->rules[k] = rule_create(3 + k + (u->n_quadratic > 0) + (u->mesh->dim == 3));
    }
    bool ok = true;
    for (int32_t index = 0; ok && index < count_elements(u); index++) {
        const element e = element_of(u, index);
        ok = integrate(in, &e, WHOLE, 0);
    }
    afc_free(in->rules[0].at);
    afc_free(in->rules[1].at);
    return ok;
}

/* A layer much thinner than the cells escapes these rules, but not afc_measure_errors. Its share
 * hardly depends on the function, so what they miss of the linear one's error is added. */
bool afc_quadratic_errors(const afc_mesh_data *u, const afc_problem *problem, double time,
                          afc_errors *errors, afc_error *error) {
    const double notable = 0.02;
    afc_mesh_data split = *u;
    split.n_quadratic = 0;
    error_integral quadratic = {.problem = problem, .time = time, .error = error};
    for (int32_t node = 0; node < u->mesh->n_nodes; node++) {
        quadratic.magnitude = fmax(quadratic.magnitude, fabs(u->values[node]));
    }
    error_integral linear = quadratic;
    if (!integrate_all(u, &quadratic) || !integrate_all(&split, &linear)) {
        return false;
    }
    double *const norms[N_NORMS] = {&errors->l2, &errors->h1, &errors->energy};
    for (int k = 0; k < N_NORMS; k++) {
        const double missed = *norms[k] * *norms[k] - linear.sums[k];
        *norms[k] = sqrt(quadratic.sums[k] + (missed > notable * linear.sums[k] ? missed : 0));
    }
    errors->h = errors->energy;
    return true;
}
