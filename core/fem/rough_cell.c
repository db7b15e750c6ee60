/* Nested integrals along the axes of the cell's box. Each is first cut at the layers it crosses,
 * and then refined where its error is largest, so that a layer in any direction costs the logarithm
 * of its width. The rule has points at the ends of a piece, or it would miss a layer there. */
#include "fem/rough_cell.h"

#include "fem/cell_box.h"
#include "fem/field.h"
#include "fem/steps.h"

#include <stdlib.h>

enum { RULE_POINTS = 7, MAX_PIECES = 96, PLANE_BUDGET = 200000, SOLID_BUDGET = 1000000 };

/* Shares of the exact solution's size. */
static const double ROUND_OFF = 1e-12;
static const double LOWEST_JUMP = 1e-2;
/* A share of its range in the cell. */
static const double LOWEST_STEP = 1e-5;

/* The 4-point Lobatto rule and its Kronrod extension on [0, 1]: Gander and Gautschi, BIT 40, 2000.
 */
static const double abscissa[RULE_POINTS] = {
    0, 0.09175170953613698, 0.27639320225002103, 0.5, 0.72360679774997897, 0.90824829046386302, 1};
static const double kronrod[RULE_POINTS] = {11.0 / 420,  36.0 / 245, 125.0 / 588, 8.0 / 35,
                                            125.0 / 588, 36.0 / 245, 11.0 / 420};
static const double lobatto[RULE_POINTS] = {1.0 / 12, 0, 5.0 / 12, 0, 5.0 / 12, 0, 1.0 / 12};

typedef struct integrator {
    const afc_error_integrand *integrand;
    afc_cell_box_map map;
    afc_step_search search;
    double negligible[AFC_N_SQUARES];
    int32_t budget; /* of points */
    double at[3];   /* the coordinates along the outer axes */
    afc_error *error;
} integrator;

typedef struct integral {
    double value[AFC_N_SQUARES];
    double uncertainty[AFC_N_SQUARES];
} integral;

typedef struct piece {
    double low, high;
    integral sum;                /* its uncertainty is that of the inner integrals */
    double error[AFC_N_SQUARES]; /* of the rule */
    double split[AFC_N_SQUARES]; /* where to divide it, between 0 and 1 */
} piece;

static bool integrate_along(integrator *self, int32_t axis, integral *result);

static bool sample_points(integrator *self, const piece *part, integral samples[RULE_POINTS]) {
    afc_box_point points[RULE_POINTS];
    afc_vector x[RULE_POINTS];
    for (int32_t k = 0; k < RULE_POINTS; k++) {
        self->at[0] = part->low + (part->high - part->low) * abscissa[k];
        points[k] = afc_cell_box_at(&self->map, self->at);
        x[k] = points[k].x;
    }
    self->budget -= RULE_POINTS;
    afc_exact_values exact;
    if (!afc_exact_values_at(self->integrand, RULE_POINTS, x, &exact, self->error)) {
        return false;
    }
    for (int32_t k = 0; k < RULE_POINTS; k++) {
        afc_add_error_squares(&exact, k, points[k].value, points[k].gradient, points[k].jacobian,
                              samples[k].value);
    }
    return true;
}

/* Near an end whose sample stands far apart from the others, and else in the middle. */
static double place_to_split(const integral samples[RULE_POINTS], int32_t square) {
    const double first = fabs(samples[0].value[square] - samples[1].value[square]);
    const double last = fabs(samples[6].value[square] - samples[5].value[square]);
    double between = 0;
    for (int32_t k = 1; k < 5; k++) {
        between += fabs(samples[k + 1].value[square] - samples[k].value[square]);
    }
    if (fmax(first, last) <= 16 * between) {
        return 0.5;
    }
    return first > last ? abscissa[1] : abscissa[5];
}

static bool integrate_piece(integrator *self, int32_t axis, double low, double high, piece *part) {
    *part = (piece){.low = low, .high = high};
    integral samples[RULE_POINTS] = {0};
    bool ok = axis > 0 || sample_points(self, part, samples);
    for (int32_t k = 0; ok && axis > 0 && k < RULE_POINTS; k++) {
        self->at[axis] = low + (high - low) * abscissa[k];
        ok = integrate_along(self, axis - 1, &samples[k]);
    }
    for (int32_t s = 0; s < AFC_N_SQUARES; s++) {
        double difference = 0;
        for (int32_t k = 0; k < RULE_POINTS; k++) {
            part->sum.value[s] += (high - low) * kronrod[k] * samples[k].value[s];
            part->sum.uncertainty[s] += (high - low) * kronrod[k] * samples[k].uncertainty[s];
            difference += (kronrod[k] - lobatto[k]) * samples[k].value[s];
        }
        part->error[s] = (high - low) * fabs(difference);
        part->split[s] = place_to_split(samples, s);
    }
    return ok;
}

static int ascending(const void *left, const void *right) {
    const double a = *(const double *)left;
    const double b = *(const double *)right;
    return (a > b) - (a < b);
}

/* Searches the edges along `axis` of the box that the inner axes span. */
static bool find_cuts(integrator *self, int32_t axis, afc_cuts *cuts) {
    double at[3] = {self->at[0], self->at[1], self->at[2]};
    for (int32_t edge = 0; edge < 1 << axis; edge++) {
        for (int32_t inner = 0; inner < axis; inner++) {
            at[inner] = edge >> inner & 1;
        }
        at[axis] = 0;
        const afc_vector from = afc_cell_box_at(&self->map, at).x;
        at[axis] = 1;
        const afc_vector to = afc_cell_box_at(&self->map, at).x;
        if (!afc_find_steps(&self->search, from, to, cuts, self->error)) {
            return false;
        }
    }
    qsort(cuts->at, (size_t)cuts->count, sizeof *cuts->at, ascending);
    return true;
}

/* Adds up the pieces. Returns the integral that is furthest from its tolerance, or -1. */
static int32_t add_up(const integrator *self, const piece *pieces, int32_t count, integral *total) {
    *total = (integral){0};
    int32_t worst = -1;
    double worst_excess = 1;
    for (int32_t s = 0; s < AFC_N_SQUARES; s++) {
        double error = 0;
        for (int32_t k = 0; k < count; k++) {
            total->value[s] += pieces[k].sum.value[s];
            total->uncertainty[s] += pieces[k].sum.uncertainty[s] + pieces[k].error[s];
            error += pieces[k].error[s];
        }
        const double allowed =
            afc_adaptive_tolerance(self->map.mesh->dim) * total->value[s] + self->negligible[s];
        if (error > worst_excess * allowed) {
            worst_excess = error / allowed;
            worst = s;
        }
    }
    return worst;
}

static bool split_worst(integrator *self, int32_t axis, int32_t square, piece *pieces,
                        int32_t count) {
    piece *worst = pieces;
    for (int32_t k = 1; k < count; k++) {
        worst = pieces[k].error[square] > worst->error[square] ? &pieces[k] : worst;
    }
    const double middle = worst->low + (worst->high - worst->low) * worst->split[square];
    return integrate_piece(self, axis, middle, worst->high, &pieces[count]) &&
           integrate_piece(self, axis, worst->low, middle, worst);
}

static bool integrate_along(integrator *self, int32_t axis, integral *result) {
    afc_cuts cuts = {0};
    piece pieces[MAX_PIECES];
    bool ok = self->budget <= 0 || find_cuts(self, axis, &cuts);
    ok = ok && integrate_piece(self, axis, 0, cuts.count > 0 ? cuts.at[0] : 1, &pieces[0]);
    int32_t count = 1;
    for (; ok && count <= cuts.count; count++) {
        ok = integrate_piece(self, axis, cuts.at[count - 1],
                             count < cuts.count ? cuts.at[count] : 1, &pieces[count]);
    }
    for (; ok; count++) {
        const int32_t square = add_up(self, pieces, count, result);
        if (square < 0 || count == MAX_PIECES || self->budget <= 0) {
            break;
        }
        ok = split_worst(self, axis, square, pieces, count);
    }
    return ok;
}

/* Takes the orientation and the thresholds from the exact solution at the corners. */
static bool survey_corners(integrator *self) {
    const afc_mesh *mesh = self->map.mesh;
    const int32_t count = afc_cell_size(mesh, self->map.cell);
    afc_vector x[AFC_MAX_CELL_NODES];
    for (int32_t k = 0; k < count; k++) {
        x[k] = afc_cell_box_corner(&self->map, k);
    }
    afc_exact_values exact;
    if (!afc_exact_values_at(self->integrand, count, x, &exact, self->error)) {
        return false;
    }
    const int32_t *nodes = afc_cell_nodes(mesh, self->map.cell);
    double steepness[AFC_MAX_CELL_NODES] = {0};
    double size = 0;
    double range = 0;
    double on_the_side = 0;
    for (int32_t k = 0; k < count; k++) {
        const double value = self->integrand->nodal_exact[nodes[k]];
        steepness[k] = afc_length(afc_field_vector(exact.jet + count, count, k));
        size = fmax(size, fabs(value));
        range = fmax(range, fabs(value - self->integrand->nodal_exact[nodes[0]]));
        on_the_side = fmax(on_the_side, fabs(value - exact.jet[k]));
    }
    afc_cell_box_orient(&self->map, steepness);
    const double noise = ROUND_OFF * size;
    self->search = (afc_step_search){self->integrand,
                                     fmax(LOWEST_STEP * range, ROUND_OFF * self->integrand->size),
                                     self->map.resolution, false};
    self->search.found_jump = on_the_side > LOWEST_JUMP * self->integrand->size;
    const afc_vector slope = afc_scale(noise, self->map.basis.gradient[0]);
    afc_add_error_squares(&exact, 0, exact.jet[0] + noise,
                          afc_add(afc_field_vector(exact.jet + count, count, 0), slope),
                          self->map.basis.jacobian, self->negligible);
    return true;
}

bool afc_integrate_rough_cell(const afc_error_integrand *integrand, int32_t cell,
                              const double negligible[AFC_N_SQUARES], afc_rough_integrals *result,
                              afc_error *error) {
    const afc_mesh *mesh = integrand->mesh;
    integrator self = {.integrand = integrand,
                       .map = afc_cell_box_map_of(mesh, integrand->u, cell),
                       .negligible = {negligible[0], negligible[1], negligible[2]},
                       .budget = mesh->dim < 3 ? PLANE_BUDGET : SOLID_BUDGET,
                       .error = error};
    integral total;
    if (!survey_corners(&self) || !integrate_along(&self, mesh->dim - 1, &total)) {
        return false;
    }
    for (int32_t s = 0; s < AFC_N_SQUARES; s++) {
        result->squares[s] = total.value[s];
        result->uncertainty[s] = total.uncertainty[s];
    }
    result->has_jump = self.search.found_jump;
    return true;
}
