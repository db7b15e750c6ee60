/* Coefficients are polynomials, so that quadrature is exact however a cell is turned. Numbers have
 * three digits, so that a counterexample can be read. */
#include "verify/search/draw.h"

#include "afcbench/plugin/claims.h"
#include "base/memory.h"
#include "mesh/cell.h"
#include "verify/search/assembly.h"

#include <stdlib.h>

afc_vector afc_draw_direction(afc_random *random, int32_t dim) {
    const bool aligned = afc_draw_chance(random, 0.35);
    for (;;) {
        double v[3] = {0};
        for (int32_t axis = 0; axis < dim; axis++) {
            v[axis] = aligned ? afc_random_below(random, 3) - 1
                              : round(afc_random_real(random, -1000, 1000)) / 1000;
        }
        const afc_vector direction = {v[0], v[1], v[2]};
        if (afc_length(direction) > 0.5) {
            return direction;
        }
    }
}

static double three_digits(double value) { return strtod(afc_phrase_of("%.3g", value).text, NULL); }

/* The function slope . (x - zero). Far from the origin its constant needs more digits. */
static afc_phrase linear_function(const afc_specimen *specimen, afc_vector slope, afc_vector zero) {
    slope = (afc_vector){three_digits(slope.x), three_digits(slope.y), three_digits(slope.z)};
    const afc_phrase depth = afc_phrase_of(" %+.3g*z", slope.z);
    return afc_phrase_of("%.3g*x %+.3g*y%s %+.*g", slope.x, slope.y,
                         specimen->mesh->dim == 3 ? depth.text : "", specimen->units.far ? 12 : 3,
                         -afc_dot(slope, zero));
}

/* A linear function that varies by about 1 over the mesh, and is 0 somewhere in the middle. */
static afc_phrase draw_ramp(afc_random *random, const afc_specimen *specimen) {
    const afc_mesh *mesh = specimen->mesh;
    const afc_box box = afc_mesh_box(mesh);
    const afc_vector size = afc_sub(box.high, box.low);
    const afc_vector along = afc_draw_direction(random, mesh->dim);
    const afc_vector slope = {along.x / size.x, along.y / size.y,
                              mesh->dim == 3 ? along.z / size.z : 0};
    return linear_function(specimen, slope,
                           afc_add(box.low, afc_scale(afc_random_real(random, 0.3, 0.7), size)));
}

static afc_phrase draw_positive(afc_random *random, const afc_specimen *specimen, double size,
                                bool varies) {
    return varies ? afc_phrase_of("%.3g*(0.1 + (%s)^2)", size, draw_ramp(random, specimen).text)
                  : afc_phrase_of("%.3g", size);
}

typedef enum dominance { CONVECTION, BALANCE, DIFFUSION, REACTION } dominance;

static dominance draw_regime(afc_random *random, const afc_wishes *wishes) {
    static const dominance regimes[] = {CONVECTION, CONVECTION, CONVECTION, BALANCE,
                                        BALANCE,    DIFFUSION,  REACTION,   REACTION};
    const int32_t count = wishes->conditions & AFC_IF_NO_REACTION ? 6 : 8;
    return wishes->convective ? CONVECTION : regimes[afc_random_below(random, count)];
}

static void draw_diffusion(afc_random *random, uint32_t conditions, dominance regime,
                           afc_specimen *specimen) {
    static const double ranges[][2] = {[CONVECTION] = {1e-12, 1e-4},
                                       [BALANCE] = {1e-3, 0.2},
                                       [DIFFUSION] = {0.5, 1e4},
                                       [REACTION] = {1e-9, 1e-2}};
    afc_coefficients *c = &specimen->coefficients;
    const bool absent = regime == CONVECTION && afc_draw_chance(random, 0.1);
    const double size = absent ? 0 : afc_draw_scale(random, ranges[regime][0], ranges[regime][1]);
    const bool varies =
        !absent && !(conditions & (AFC_IF_CONSTANT_COEFFICIENTS | AFC_IF_CONSTANT_DIFFUSION)) &&
        afc_draw_chance(random, 0.15);
    const afc_units *units = &specimen->units;
    c->diffusion =
        draw_positive(random, specimen, size * units->rate * units->length * units->length, varies);
    if (!absent && !(conditions & AFC_IF_SCALAR_DIFFUSION) && afc_draw_chance(random, 0.15)) {
        const double strength = round(afc_draw_scale(random, 1, 100));
        c->fibre = afc_scale(strength, afc_draw_direction(random, specimen->mesh->dim));
    }
}

/* `sway` scales the variation. */
static void draw_convection(afc_random *random, uint32_t conditions, afc_vector mean, double sway,
                            afc_specimen *specimen) {
    const afc_mesh *mesh = specimen->mesh;
    const double speed = specimen->units.rate * specimen->units.length;
    afc_phrase *b = specimen->coefficients.convection;
    mean = afc_scale(speed, mean);
    b[0] = afc_phrase_of("%.3g", mean.x);
    b[1] = afc_phrase_of("%.3g", mean.y);
    b[2] = mesh->dim == 3 ? afc_phrase_of("%.3g", mean.z) : (afc_phrase){0};
    if ((conditions & (AFC_IF_CONSTANT_COEFFICIENTS | AFC_IF_CONSTANT_CONVECTION)) ||
        afc_draw_chance(random, 0.7)) {
        return;
    }
    if ((conditions & AFC_IF_DIVERGENCE_FREE) || afc_draw_chance(random, 0.5)) {
        const double spin = specimen->units.rate * sway * afc_random_real(random, -1, 1);
        const afc_vector corner = afc_mesh_box(mesh).low;
        b[0] = afc_phrase_of("%s %+.3g*(y - %.*g)", b[0].text, -spin, specimen->units.far ? 12 : 3,
                             corner.y);
        b[1] = afc_phrase_of("%s %+.3g*(x - %.*g)", b[1].text, spin, specimen->units.far ? 12 : 3,
                             corner.x);
        return;
    }
    for (int32_t axis = 0; axis < mesh->dim; axis++) {
        b[axis] = afc_phrase_of("%s + %.3g*(%s)", b[axis].text, speed * sway,
                                draw_ramp(random, specimen).text);
    }
}

static void draw_reaction(afc_random *random, uint32_t conditions, dominance regime,
                          afc_specimen *specimen) {
    if (regime != REACTION && ((conditions & AFC_IF_NO_REACTION) || afc_draw_chance(random, 0.7))) {
        return;
    }
    const double size =
        regime == REACTION ? afc_draw_scale(random, 10, 1e6) : afc_draw_scale(random, 0.01, 5);
    const bool varies =
        !(conditions & AFC_IF_CONSTANT_COEFFICIENTS) && afc_draw_chance(random, 0.2);
    afc_coefficients *c = &specimen->coefficients;
    c->reaction = draw_positive(random, specimen, size * specimen->units.rate, varies);
    c->lumped_reaction = (conditions & AFC_IF_LUMPED_REACTION) || afc_draw_chance(random, 0.15);
}

/* Marks the nodes that lie furthest along the direction. */
static void mark_neumann(afc_random *random, afc_vector direction, afc_specimen *specimen) {
    const afc_mesh *mesh = specimen->mesh;
    double low = HUGE_VAL, high = -HUGE_VAL;
    for (int32_t i = 0; i < mesh->n_nodes; i++) {
        low = fmin(low, afc_dot(direction, mesh->points[i]));
        high = fmax(high, afc_dot(direction, mesh->points[i]));
    }
    const double from = low + (high - low) * afc_random_real(random, 0.2, 0.8);
    for (int32_t i = 0; i < mesh->n_nodes; i++) {
        specimen->neumann[i] = afc_dot(direction, mesh->points[i]) > from;
    }
}

void afc_draw_operator(afc_random *random, const afc_wishes *wishes, afc_specimen *specimen) {
    const uint32_t conditions = wishes->conditions;
    const dominance regime = draw_regime(random, wishes);
    const afc_vector wind = afc_draw_direction(random, specimen->mesh->dim);
    draw_diffusion(random, conditions, regime, specimen);
    if (regime < DIFFUSION || afc_draw_chance(random, 0.7)) {
        /* Without diffusion or reaction, nothing determines u on a closed streamline. */
        const bool must_pass = wishes->solved && regime == CONVECTION;
        draw_convection(random, conditions, wind, must_pass ? 0.15 : 2, specimen);
    }
    draw_reaction(random, conditions, regime, specimen);
    if (!(conditions & AFC_IF_NO_NEUMANN) && afc_draw_chance(random, 0.5)) {
        /* A problem that is to be solved keeps only the part where the flow leaves. */
        mark_neumann(random,
                     wishes->solved ? wind : afc_draw_direction(random, specimen->mesh->dim),
                     specimen);
    }
}

static afc_phrase draw_boundary_values(afc_random *random, const afc_specimen *specimen) {
    const afc_phrase ramp = draw_ramp(random, specimen);
    const afc_units *units = &specimen->units;
    const double low = units->level + units->amplitude * (afc_random_below(random, 4) - 2);
    const double high = low + units->amplitude;
    switch (afc_random_below(random, 5)) {
    case 0:
        return afc_phrase_of("abs(%s) < 0.2 ? %g : %g", ramp.text, high, low);
    case 1:
        return afc_phrase_of("%g + %g*sin(%d*(%s))", units->level, units->amplitude,
                             3 + afc_random_below(random, 20), ramp.text);
    default:
        return afc_phrase_of("%s > 0 ? %g : %g", ramp.text, high, low);
    }
}

static bool is_inflow(const afc_mesh *mesh, const int32_t *nodes, int32_t count, const double *b) {
    const afc_vector *x = mesh->points;
    const afc_vector up = {0, 0, 1};
    const afc_vector normal = afc_cross(afc_sub(x[nodes[1]], x[nodes[0]]),
                                        count > 2 ? afc_sub(x[nodes[2]], x[nodes[0]]) : up);
    bool inflow = false;
    for (int32_t k = 0; k < count; k++) {
        const double *at = b + nodes[k];
        const afc_vector wind = {at[0], at[mesh->n_nodes], at[2 * mesh->n_nodes]};
        inflow |= afc_dot(normal, wind) < -1e-12 * afc_length(normal);
    }
    return inflow;
}

/* Inflow without Dirichlet data leaves u all but undetermined, and then no residual bounds its
 * error. */
static void close_inflow(afc_specimen *specimen) {
    const afc_mesh *mesh = specimen->mesh;
    afc_assembly assembly;
    afc_error error;
    if (!afc_assemble_specimen(specimen, &afc_plain_frame, &assembly, &error)) {
        return; /* the trial reports it */
    }
    double *b = AFC_NEW(double, 3 * mesh->n_nodes);
    const bool known = afc_system_interpolate(assembly.system, AFC_FIELD_CONVECTION, 0, b, &error);
    for (int32_t f = 0; f < mesh->n_facets; f++) {
        int32_t nodes[AFC_MAX_FACET_NODES];
        const int32_t n = afc_side_nodes(mesh, mesh->facets[f].cell, mesh->facets[f].side, nodes);
        const bool inflow = !known || is_inflow(mesh, nodes, n, b);
        for (int32_t k = 0; inflow && k < n; k++) {
            specimen->neumann[nodes[k]] = false;
        }
    }
    afc_free(b);
    afc_assembly_free(&assembly);
}

/* Of one sign, everywhere or in a part. Where the reaction dominates, u tends to +-`size`. */
static void draw_source(afc_random *random, double size, afc_specimen *specimen) {
    afc_coefficients *c = &specimen->coefficients;
    const afc_phrase rate =
        *c->reaction.text ? c->reaction : afc_phrase_of("%g", specimen->units.rate);
    c->source = afc_phrase_of("%.3g*(%s)", afc_draw_chance(random, 0.5) ? -size : size, rate.text);
    if (afc_draw_chance(random, 1.0 / 3)) {
        c->source =
            afc_phrase_of("%s > 0 ? %s : 0", draw_ramp(random, specimen).text, c->source.text);
    }
}

void afc_draw_source(afc_random *random, afc_specimen *specimen) {
    draw_source(random, specimen->units.amplitude * afc_draw_scale(random, 1e-6, 100), specimen);
}

void afc_draw_data(afc_random *random, afc_specimen *specimen) {
    close_inflow(specimen);
    const bool has_source = afc_draw_chance(random, 0.5);
    if (has_source) {
        draw_source(random, specimen->units.amplitude, specimen);
    }
    if (!has_source || afc_draw_chance(random, 0.5)) {
        specimen->coefficients.dirichlet = draw_boundary_values(random, specimen);
    }
}
