/* Nested integrals along the axes of the element's box. Each is cut at the datum's features and
 * then halved where its error is largest. The points of the pieces that remain make the rule. */
#include "fem/adapted_rule.h"

#include "base/memory.h"

enum {
    RULE_POINTS = 7,
    MAX_PIECES = AFC_MAX_FEATURE_CUTS + 64,
    PLANE_BUDGET = 400000,
    SOLID_BUDGET = 2000000
};

/* The 3-point Gauss rule and its Kronrod extension on [0, 1]. Neither has a point at an end, where
 * a piece may border on a jump or a singularity. */
static const double abscissa[RULE_POINTS] = {
    0.019754365645989858, 0.11270166537925831, 0.28287812532659872, 0.5,
    0.71712187467340128,  0.88729833462074169, 0.98024563435401014};
static const double kronrod[RULE_POINTS] = {
    0.052328113013233633, 0.13424404493416672, 0.20069870738798111, 0.22545826932923707,
    0.20069870738798111,  0.13424404493416672, 0.052328113013233633};
static const double gauss[RULE_POINTS] = {0, 5.0 / 18, 0, 4.0 / 9, 0, 5.0 / 18, 0};

/* Of the integral of |datum|: the error that earns a warning, and that which placing a jump may
 * cause, relative to the tolerance. */
static const double UNCERTAIN = 1e-2;
static const double JUMP_ERROR = 0.02;
/* Of the bound on a variation, which interval arithmetic overestimates. */
static const double SEEN_SHARE = 0.1;
/* A singularity may be hit by chance; a point with less weight than this is then left out. */
static const double SLIGHT_WEIGHT = 1e-6;

typedef struct sample {
    afc_vector at; /* in the unit box */
    double weight; /* 0 once its piece has been halved */
    bool is_finite;
} sample;

typedef struct builder {
    afc_feature_search search;
    double negligible;
    double at[3];
    double lowest, highest; /* of the datum at the samples */
    sample *samples;
    size_t count, capacity;
} builder;

typedef struct integral {
    double value;
    double size;        /* of |datum| */
    double noise;       /* the round-off in the value, where it has been asked for */
    double uncertainty; /* of the inner integrals */
} integral;

typedef struct piece {
    double low, high;
    integral sum;
    double error;      /* of the rule, beyond the noise */
    size_t first, end; /* its samples */
} piece;

static integral integrate_along(builder *self, int32_t axis);

static double collapse_jacobian(const builder *self) {
    const double *at = self->at;
    return self->search.element->is_simplex ? (1 - at[1]) * (1 - at[2]) * (1 - at[2]) : 1;
}

static void sample_line(builder *self, const piece *part, integral values[RULE_POINTS]) {
    const afc_feature_search *search = &self->search;
    afc_vector x[RULE_POINTS];
    double probes[RULE_POINTS];
    for (int32_t k = 0; k < RULE_POINTS; k++) {
        self->at[0] = part->low + (part->high - part->low) * abscissa[k];
        x[k] = afc_element_point(search->element, self->at);
        self->samples[self->count + (size_t)k].at =
            (afc_vector){self->at[0], self->at[1], self->at[2]};
    }
    afc_datum_probe(search->datum, &(afc_points){.count = RULE_POINTS, .x = x, .t = search->time},
                    probes);
    const double jacobian = collapse_jacobian(self);
    int32_t largest = 0;
    for (int32_t k = 0; k < RULE_POINTS; k++) {
        sample *point = &self->samples[self->count++];
        point->weight = (part->high - part->low) * kronrod[k] * jacobian;
        point->is_finite = isfinite(probes[k]);
        self->lowest = fmin(self->lowest, probes[k]);
        self->highest = fmax(self->highest, probes[k]);
        values[k].value = point->is_finite ? probes[k] * jacobian : 0;
        values[k].size = fabs(values[k].value);
        largest = values[k].size > values[largest].size ? k : largest;
    }
    values[largest].noise =
        afc_datum_noise(search->datum, x[largest], search->time) * jacobian / kronrod[largest];
    self->search.budget -= RULE_POINTS;
}

static piece integrate_piece(builder *self, int32_t axis, double low, double high) {
    piece part = {.low = low, .high = high, .first = self->count};
    const double length = high - low;
    integral values[RULE_POINTS] = {0};
    if (axis == 0) {
        AFC_RESERVE(self->samples, self->capacity, self->count + RULE_POINTS);
        sample_line(self, &part, values);
    }
    for (int32_t k = 0; axis > 0 && k < RULE_POINTS; k++) {
        const size_t first = self->count;
        self->at[axis] = low + length * abscissa[k];
        values[k] = integrate_along(self, axis - 1);
        for (size_t s = first; s < self->count; s++) {
            self->samples[s].weight *= length * kronrod[k];
        }
    }
    double differences[2] = {0, 0}; /* for the integral, and for its first moment */
    for (int32_t k = 0; k < RULE_POINTS; k++) {
        const double weight = length * kronrod[k];
        part.sum.value += weight * values[k].value;
        part.sum.size += weight * values[k].size;
        part.sum.noise += weight * values[k].noise;
        part.sum.uncertainty += weight * values[k].uncertainty;
        differences[0] += (kronrod[k] - gauss[k]) * values[k].value;
        differences[1] += (kronrod[k] - gauss[k]) * values[k].value * (abscissa[k] - 0.5) * length;
    }
    part.error = fmax(0, length * (fabs(differences[0]) + fabs(differences[1])) - part.sum.noise);
    part.end = self->count;
    return part;
}

/* Returns the piece with the largest error, or NULL if the sum is accurate. */
static piece *add_up(const builder *self, piece *pieces, int32_t count, integral *total) {
    piece *worst = pieces;
    double error = 0;
    *total = (integral){0};
    for (piece *part = pieces; part < pieces + count; part++) {
        total->value += part->sum.value;
        total->size += part->sum.size;
        total->noise += part->sum.noise;
        total->uncertainty += part->sum.uncertainty + part->error;
        error += part->error;
        worst = part->error > worst->error ? part : worst;
    }
    const double tolerance = afc_adaptive_tolerance(self->search.element->dim);
    return error > tolerance * total->size + self->negligible ? worst : NULL;
}

static integral integrate_along(builder *self, int32_t axis) {
    double cuts[AFC_MAX_FEATURE_CUTS];
    piece pieces[MAX_PIECES];
    const int32_t n_cuts = afc_find_features(&self->search, axis, self->at, cuts);
    pieces[0] = integrate_piece(self, axis, 0, n_cuts > 0 ? cuts[0] : 1);
    int32_t count = 1;
    for (; count <= n_cuts; count++) {
        pieces[count] =
            integrate_piece(self, axis, cuts[count - 1], count < n_cuts ? cuts[count] : 1);
    }
    integral total;
    for (piece *worst; (worst = add_up(self, pieces, count, &total)) != NULL &&
                       count < MAX_PIECES && self->search.budget > 0;) {
        for (size_t s = worst->first; s < worst->end; s++) {
            self->samples[s].weight = 0;
        }
        const double middle = (worst->low + worst->high) / 2;
        pieces[count++] = integrate_piece(self, axis, middle, worst->high);
        *worst = integrate_piece(self, axis, worst->low, middle);
    }
    return total;
}

/* A size that |datum| reaches at two of four places, so that one thin peak does not decide it. */
static double typical_size(const afc_feature_search *search) {
    const afc_element *element = search->element;
    const afc_vector x[] = {afc_element_point(element, (const double[]){0.15, 0.15, 0.15}),
                            afc_element_point(element, (const double[]){0.85, 0.15, 0.15}),
                            afc_element_point(element, (const double[]){0.5, 0.8, 0.15}),
                            afc_element_point(element, (const double[]){0.4, 0.3, 0.8})};
    double values[AFC_COUNT(x)];
    afc_datum_probe(search->datum, &(afc_points){.count = AFC_COUNT(x), .x = x, .t = search->time},
                    values);
    const double first = fmax(fabs(values[0]), fabs(values[1]));
    const double second = fmax(fabs(values[2]), fabs(values[3]));
    return isfinite(first + second) ? fmin(first, second) : 0;
}

static afc_quadrature collect(const builder *self) {
    afc_quadrature rule = {0, AFC_NEW(afc_vector, self->count), AFC_NEW(double, self->count)};
    for (const sample *s = self->samples; s && s < self->samples + self->count; s++) {
        if (s->weight > (s->is_finite ? 0 : SLIGHT_WEIGHT)) {
            rule.points[rule.count] =
                self->search.element->is_simplex ? afc_collapse_onto_simplex(s->at) : s->at;
            rule.weights[rule.count++] = s->weight;
        }
    }
    return rule;
}

afc_quadrature afc_adapted_rule(const afc_element *element, const afc_datum *datum, double time,
                                double negligible, bool *is_trusted) {
    builder self = {.search = {.element = element,
                               .datum = datum,
                               .time = time,
                               .budget = element->dim < 3 ? PLANE_BUDGET : SOLID_BUDGET},
                    .negligible = negligible,
                    .lowest = INFINITY,
                    .highest = -INFINITY};
    self.search.negligible =
        negligible + JUMP_ERROR * afc_adaptive_tolerance(element->dim) * typical_size(&self.search);
    const integral total = integrate_along(&self, element->dim - 1);
    /* The samples see the range of an oscillation, and fall between the spikes of a comb. */
    const bool misses_spikes =
        SEEN_SHARE * self.search.crowded >
        self.highest - self.lowest + UNCERTAIN * total.size + 1e3 * negligible + total.noise;
    *is_trusted = !misses_spikes && self.search.budget > 0 &&
                  total.uncertainty + self.search.unresolved <=
                      UNCERTAIN * total.size + 1e3 * negligible + total.noise;
    const afc_quadrature rule = collect(&self);
    afc_free(self.samples);
    return rule;
}

void afc_warn_of_untrusted_rule(const afc_datum *datum, int32_t dim, afc_vector near) {
    afc_datum_warn(
        datum,
        "varies too fast within cells to be integrated, first near %s, so the "
        "solution may be wrong; refine the mesh there, or smooth the data (a source at a "
        "point is a section [point])",
        afc_point_text_of(dim, near).text);
}
