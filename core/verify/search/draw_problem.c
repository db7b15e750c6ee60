/* Coefficients are polynomials, so that quadrature is exact however a cell is turned. Numbers have
 * three digits, so that a counterexample can be read. */
#include "verify/search/draw.h"

#include "afcbench/plugin/claims.h"
#include "base/memory.h"
#include "mesh/cell.h"
#include "verify/search/bench.h"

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

/* A linear function that varies by about 1 over the mesh, and is 0 somewhere in the middle. */
static afc_phrase draw_ramp(afc_random *random, const afc_mesh *mesh) {
    const afc_box box = afc_mesh_box(mesh);
    const afc_vector size = afc_sub(box.high, box.low);
    const afc_vector along = afc_draw_direction(random, mesh->dim);
    const afc_vector slope = {along.x / size.x, along.y / size.y,
                              mesh->dim == 3 ? along.z / size.z : 0};
    const afc_vector zero = afc_add(box.low, afc_scale(afc_random_real(random, 0.3, 0.7), size));
    const afc_phrase depth = afc_phrase_of(" %+.3g*z", slope.z);
    return afc_phrase_of("%.3g*x %+.3g*y%s %+.3g", slope.x, slope.y,
                         mesh->dim == 3 ? depth.text : "", -afc_dot(slope, zero));
}

static afc_phrase draw_positive(afc_random *random, const afc_mesh *mesh, double size,
                                bool varies) {
    return varies ? afc_phrase_of("%.3g*(0.1 + (%s)^2)", size, draw_ramp(random, mesh).text)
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
    static const double ranges[][2] = {[CONVECTION] = {1e-9, 1e-5},
                                       [BALANCE] = {1e-3, 0.2},
                                       [DIFFUSION] = {0.5, 100},
                                       [REACTION] = {1e-9, 1e-2}};
    afc_coefficients *c = &specimen->coefficients;
    const bool absent = regime == CONVECTION && afc_draw_chance(random, 0.1);
    const double size = absent ? 0 : afc_draw_scale(random, ranges[regime][0], ranges[regime][1]);
    const bool varies =
        !absent && !(conditions & (AFC_IF_CONSTANT_COEFFICIENTS | AFC_IF_CONSTANT_DIFFUSION)) &&
        afc_draw_chance(random, 0.15);
    c->diffusion = draw_positive(random, specimen->mesh, size, varies);
    if (!absent && !(conditions & AFC_IF_SCALAR_DIFFUSION) && afc_draw_chance(random, 0.15)) {
        const double strength = round(afc_draw_scale(random, 1, 10));
        c->fibre = afc_scale(strength, afc_draw_direction(random, specimen->mesh->dim));
    }
}

/* `sway` scales the variation. */
static void draw_convection(afc_random *random, uint32_t conditions, afc_vector mean, double sway,
                            afc_specimen *specimen) {
    const afc_mesh *mesh = specimen->mesh;
    afc_phrase *b = specimen->coefficients.convection;
    b[0] = afc_phrase_of("%.3g", mean.x);
    b[1] = afc_phrase_of("%.3g", mean.y);
    b[2] = mesh->dim == 3 ? afc_phrase_of("%.3g", mean.z) : (afc_phrase){0};
    if ((conditions & (AFC_IF_CONSTANT_COEFFICIENTS | AFC_IF_CONSTANT_CONVECTION)) ||
        afc_draw_chance(random, 0.7)) {
        return;
    }
    if ((conditions & AFC_IF_DIVERGENCE_FREE) || afc_draw_chance(random, 0.5)) {
        const double spin = sway * afc_random_real(random, -1, 1);
        b[0] = afc_phrase_of("%s %+.3g*y", b[0].text, -spin);
        b[1] = afc_phrase_of("%s %+.3g*x", b[1].text, spin);
        return;
    }
    for (int32_t axis = 0; axis < mesh->dim; axis++) {
        b[axis] = afc_phrase_of("%s + %g*(%s)", b[axis].text, sway, draw_ramp(random, mesh).text);
    }
}

static void draw_reaction(afc_random *random, uint32_t conditions, dominance regime,
                          afc_specimen *specimen) {
    if (regime != REACTION && ((conditions & AFC_IF_NO_REACTION) || afc_draw_chance(random, 0.7))) {
        return;
    }
    const double size =
        regime == REACTION ? afc_draw_scale(random, 10, 1e4) : afc_draw_scale(random, 0.01, 5);
    const bool varies =
        !(conditions & AFC_IF_CONSTANT_COEFFICIENTS) && afc_draw_chance(random, 0.2);
    afc_coefficients *c = &specimen->coefficients;
    c->reaction = draw_positive(random, specimen->mesh, size, varies);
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
        const bool must_pass = wishes->extent == AFC_EXTENT_LAYERS && regime == CONVECTION;
        draw_convection(random, conditions, wind, must_pass ? 0.15 : 2, specimen);
    }
    draw_reaction(random, conditions, regime, specimen);
    if (!(conditions & AFC_IF_NO_NEUMANN) && afc_draw_chance(random, 0.5)) {
        /* A problem that is to be solved keeps only the part where the flow leaves. */
        const bool downwind = wishes->extent == AFC_EXTENT_LAYERS;
        mark_neumann(random, downwind ? wind : afc_draw_direction(random, specimen->mesh->dim),
                     specimen);
    }
}

static afc_phrase draw_boundary_values(afc_random *random, const afc_mesh *mesh) {
    const afc_phrase ramp = draw_ramp(random, mesh);
    const int32_t low = afc_random_below(random, 4) - 2;
    switch (afc_random_below(random, 5)) {
    case 0:
        return afc_phrase_of("abs(%s) < 0.2 ? %d : %d", ramp.text, low + 1, low);
    case 1:
        return afc_phrase_of("sin(%d*(%s))", 3 + afc_random_below(random, 20), ramp.text);
    default:
        return afc_phrase_of("%s > 0 ? %d : %d", ramp.text, low + 1, low);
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
    afc_bench bench;
    afc_error error;
    if (!afc_bench_create(specimen, &afc_plain_frame, &bench, &error)) {
        return; /* the trial reports it */
    }
    double *b = AFC_NEW(double, 3 * mesh->n_nodes);
    const bool known = afc_system_interpolate(bench.system, AFC_FIELD_CONVECTION, 0, b, &error);
    for (int32_t f = 0; f < mesh->n_facets; f++) {
        int32_t nodes[AFC_MAX_FACET_NODES];
        const int32_t n = afc_side_nodes(mesh, mesh->facets[f].cell, mesh->facets[f].side, nodes);
        const bool inflow = !known || is_inflow(mesh, nodes, n, b);
        for (int32_t k = 0; inflow && k < n; k++) {
            specimen->neumann[nodes[k]] = false;
        }
    }
    afc_free(b);
    afc_bench_free(&bench);
}

void afc_draw_data(afc_random *random, afc_specimen *specimen) {
    close_inflow(specimen);
    afc_coefficients *c = &specimen->coefficients;
    const int32_t kind = afc_random_below(random, 6);
    /* With a source of this size, u tends to +-1 where the reaction dominates. */
    const afc_phrase size = afc_phrase_of("%s(%s)", afc_draw_chance(random, 0.5) ? "-" : "",
                                          *c->reaction.text ? c->reaction.text : "1");
    if (kind == 0 || kind == 1) {
        c->source = size;
    } else if (kind == 2) {
        c->source =
            afc_phrase_of("%s > 0 ? %s : 0", draw_ramp(random, specimen->mesh).text, size.text);
    }
    if (kind > 2 || afc_draw_chance(random, 0.5)) {
        c->dirichlet = draw_boundary_values(random, specimen->mesh);
    }
}
