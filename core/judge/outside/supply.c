#include "judge/outside/supply.h"

#include "base/memory.h"
#include "fem/rows.h"
#include "integral/integrate.h"
#include "judge/outside/given_data.h"
#include "problem/components.h"
#include "problem/time/pulse.h"

enum { SAMPLES_PER_STEP = 16, FACET_DEGREE = 5, SITES_AT_ONCE = 256 };

/* Of the rate at which a site exchanges u with its neighbours: a decay below this is none. */
static const double decay_noise = 1e-11;

/* In du/dt = g - s u. */
typedef struct rates {
    double g, s;
} rates;

typedef struct survey {
    const afc_sites *sites;
    const afc_problem *problem;
    double time;
    rates *added;      /* per site: by the boundary and by point sources */
    double *exchange;  /* per site: the rate of its convection and diffusion */
    afc_range *levels; /* what is found goes here, or else into `growth` */
    afc_growth *growth;
} survey;

/* As in the DMP for a Galerkin row: any value where there is a source, and 0 by a reaction. */
static void admit(const survey *v, int32_t i, rates own) {
    const double g = own.g + v->added[i].g, sum = own.s + v->added[i].s;
    const double s = fabs(sum) > decay_noise * v->exchange[i] ? sum : 0;
    if (!v->levels) {
        afc_growth_admit(v->growth, g, s);
        return;
    }
    const afc_sites *sites = v->sites;
    double size = fabs(sites->u[i]);
    for (int32_t k = sites->neighbours.start[i]; k < sites->neighbours.start[i + 1]; k++) {
        size = afc_max(size, fabs(sites->u[sites->neighbours.items[k]]));
    }
    const double surplus = s > 0 ? g : g - s * sites->u[i],
                 noise = AFC_ROUND_OFF * v->exchange[i] * size;
    const afc_range by_reaction = s > 0 ? (afc_range){0, 0} : AFC_EMPTY_RANGE;
    v->levels[i] =
        afc_range_join(v->levels[i], (afc_range){surplus < -noise ? -HUGE_VAL : by_reaction.low,
                                                 surplus > noise ? HUGE_VAL : by_reaction.high});
}

/* A coefficient may be singular at a site. */
static void visit_sites(const survey *v, int32_t first, int32_t count) {
    const afc_sites *sites = v->sites;
    const int32_t dim = sites->field.mesh->dim;
    const afc_points points = {dim, count, sites->lumping.points + first, v->time,
                               sites->u + first};
    const bool is_tensor = afc_problem_describe(v->problem)->tensor_diffusion;
    double b[3 * SITES_AT_ONCE], d[6 * SITES_AT_ONCE], g[SITES_AT_ONCE], s[SITES_AT_ONCE];
    afc_error ignored;
    afc_problem_evaluate(v->problem, AFC_FIELD_CONVECTION, &points, b, &ignored);
    afc_problem_evaluate(v->problem, AFC_FIELD_DIFFUSION, &points, d, &ignored);
    afc_problem_evaluate(v->problem, AFC_FIELD_SOURCE, &points, g, &ignored);
    afc_problem_evaluate(v->problem, AFC_FIELD_DECAY, &points, s, &ignored);
    for (int32_t p = 0; p < count; p++) {
        const double h = dim == 1 ? sites->lumping.masses[first + p]
                                  : (dim == 2 ? sqrt : cbrt)(sites->lumping.masses[first + p]);
        const double trace = is_tensor ? d[p] + d[2 * count + p] + d[5 * count + p] : dim * d[p];
        const double exchange = afc_length(afc_field_vector(b, count, p)) / h + 2 * trace / (h * h);
        v->exchange[first + p] = isfinite(exchange) ? exchange : 0;
        if (isfinite(g[p] + s[p]) && (sites->on_cells || !v->levels)) {
            admit(v, first + p, (rates){g[p], s[p]});
        }
    }
}

static bool densities(const void *data, const afc_samples *at, afc_densities values,
                      afc_error *error) {
    const survey *v = data;
    const afc_points points = {v->sites->field.mesh->dim, at->count, at->x, v->time, at->u};
    for (int32_t p = 0; p < at->count; p++) {
        values[2][p] = 1;
    }
    return afc_problem_evaluate(v->problem, AFC_FIELD_SOURCE, &points, values[0], error) &&
           afc_problem_evaluate(v->problem, AFC_FIELD_DECAY, &points, values[1], error);
}

static bool visit_cells(const survey *v, afc_error *error) {
    const afc_field *field = &v->sites->field;
    const afc_datum source = afc_field_datum(v->problem, AFC_FIELD_SOURCE);
    const bool varies = (afc_problem_field_traits(v->problem, AFC_FIELD_SOURCE) |
                         afc_problem_field_traits(v->problem, AFC_FIELD_DECAY)) &
                        AFC_FIELD_USES_SPACE;
    const afc_integrand integrand = {.count = 3,
                                     .evaluate = densities,
                                     .data = v,
                                     .degree = varies ? 3 : 0,
                                     .datum = afc_datum_can_be_rough(&source) ? &source : NULL,
                                     .time = v->time,
                                     .n_guiding = 1};
    double *per_cell = AFC_NEW(double, 3 * (size_t)field->n_cells);
    afc_integrals sums;
    const bool ok = afc_integrate(field, &integrand, &sums, per_cell, error);
    for (int32_t tile = 0; ok && tile < field->mesh->n_cells; tile++) {
        const double *own = per_cell + 3 * (size_t)afc_cell_of_tile(field, tile);
        int32_t around[AFC_MAX_CELL_NODES];
        for (int32_t k = afc_sites_of_tile(v->sites, tile, around); k-- > 0;) {
            admit(v, around[k], (rates){own[0] / own[2], own[1] / own[2]});
        }
    }
    afc_free(per_cell);
    return ok;
}

typedef struct facet_values {
    double mean;
    afc_range range;
} facet_values;

/* A rule on the side as a quadrilateral serves a triangle too, for a weight that hardly matters. */
static bool sample_facet(const survey *v, const afc_datum *datum, const afc_facet *facet, double u,
                         const afc_quadrature *smooth, facet_values *found, afc_error *error) {
    const afc_mesh *mesh = v->sites->field.mesh;
    int32_t nodes[AFC_MAX_FACET_NODES];
    const int32_t count = afc_side_nodes(mesh, facet->cell, facet->side, nodes);
    for (int32_t k = count; k < AFC_MAX_FACET_NODES; k++) {
        nodes[k] = nodes[count - 1];
    }
    const afc_cell_map map =
        afc_cell_map_of(mesh, mesh->dim < 3 ? AFC_LINE : AFC_QUADRILATERAL, nodes);
    bool is_trusted = true, ok = true;
    const bool is_rough = mesh->dim > 1 && afc_datum_can_be_rough(datum) &&
                          afc_datum_is_rough(datum, afc_cell_map_box(&map), v->time);
    afc_quadrature own =
        is_rough ? afc_adapted_rule(&map, datum, v->time, 0, &is_trusted) : (afc_quadrature){0};
    const afc_quadrature *rule = is_rough ? &own : smooth;
    *found = (facet_values){0, AFC_EMPTY_RANGE};
    for (int32_t q = 0; ok && q < rule->count; q++) {
        const afc_vector x =
            afc_cell_map_point(&map, (const double[]){rule->points[q].x, rule->points[q].y, 0});
        double value = 0;
        ok = afc_datum_evaluate(datum, &(afc_points){mesh->dim, 1, &x, v->time, &u}, &value, error);
        found->mean += rule->weights[q] * value;
        found->range = afc_range_join(found->range, (afc_range){value, value});
    }
    afc_quadrature_free(&own);
    return ok;
}

static bool has_flux(const afc_problem *problem, int32_t section) {
    const afc_boundary_kind kind = afc_problem_boundary_kind(problem, section);
    return kind == AFC_ROBIN ||
           (kind == AFC_NEUMANN && afc_problem_boundary_traits(problem, section) != 0);
}

static bool add_fluxes(const survey *v, afc_error *error) {
    const afc_sites *sites = v->sites;
    const afc_mesh *mesh = sites->field.mesh;
    afc_quadrature rule =
        afc_quadrature_create(mesh->dim < 3 ? AFC_LINE : AFC_QUADRILATERAL, FACET_DEGREE);
    bool ok = true;
    for (int32_t f = 0; ok && f < mesh->n_facets; f++) {
        const int32_t section = sites->placement.section_of_facet[f];
        if (!has_flux(v->problem, section)) {
            continue;
        }
        const afc_facet *facet = &mesh->facets[f];
        const afc_vector normal = afc_side_normal(mesh, facet->cell, facet->side);
        const afc_datum g = afc_boundary_datum(v->problem, section, normal),
                        alpha = afc_transfer_datum(v->problem, section, normal);
        int32_t own[AFC_MAX_FACET_NODES];
        const int32_t count = afc_sites_of_facet(sites, f, own);
        facet_values flux = {0}, transfer = {0};
        ok = sample_facet(v, &g, facet, sites->u[own[0]], &rule, &flux, error) &&
             (afc_problem_boundary_kind(v->problem, section) != AFC_ROBIN ||
              sample_facet(v, &alpha, facet, sites->u[own[0]], &rule, &transfer, error));
        for (int32_t k = 0; k < count; k++) {
            const double weight = afc_side_measure(mesh, facet->cell, facet->side) / count /
                                  sites->lumping.masses[own[k]];
            v->added[own[k]].g += weight * flux.mean;
            v->added[own[k]].s += weight * transfer.mean;
            /* A node's share of a flux that changes its sign can have either. */
            if (v->levels && !sites->on_cells && flux.range.low < 0 && flux.range.high > 0) {
                v->levels[own[k]] = (afc_range){-HUGE_VAL, HUGE_VAL};
            }
        }
    }
    afc_quadrature_free(&rule);
    return ok;
}

/* Any site of a tile that holds the point may get all of it. */
static bool add_point_sources(const survey *v, afc_error *error) {
    for (int32_t p = 0; p < afc_problem_point_count(v->problem); p++) {
        afc_point_source source;
        afc_location found[AFC_MAX_LOCATIONS];
        if (!afc_problem_point_source(v->problem, p, v->time, &source, error)) {
            return false;
        }
        for (int32_t l = afc_problem_point_cells(v->problem, p, found); l-- > 0;) {
            int32_t around[AFC_MAX_CELL_NODES];
            for (int32_t k = afc_sites_of_tile(v->sites, found[l].cell, around); k-- > 0;) {
                v->added[around[k]].g += source.rate / v->sites->lumping.masses[around[k]];
            }
        }
    }
    return true;
}

/* Those of the Dirichlet data count if `with_dirichlet`. */
static uint32_t traits_of(const afc_problem *problem, bool with_dirichlet) {
    uint32_t traits = afc_problem_field_traits(problem, AFC_FIELD_SOURCE) |
                      afc_problem_field_traits(problem, AFC_FIELD_REACTION) |
                      afc_problem_field_traits(problem, AFC_FIELD_DECAY);
    for (int32_t section = 0; section < afc_problem_boundary_count(problem); section++) {
        traits |= with_dirichlet || has_flux(problem, section)
                      ? afc_problem_boundary_traits(problem, section)
                      : 0;
    }
    return traits;
}

static bool take_survey(survey v, afc_error *error) {
    const int32_t count = v.sites->count;
    v.problem = v.sites->placement.problem;
    if (traits_of(v.problem, false) == 0) {
        afc_growth_admit(v.growth ? v.growth : &AFC_NO_GROWTH, 0, 0);
        return true;
    }
    v.added = AFC_NEW(rates, count);
    v.exchange = AFC_NEW(double, count);
    bool ok = add_fluxes(&v, error) && add_point_sources(&v, error);
    for (int32_t first = 0; ok && first < count; first += SITES_AT_ONCE) {
        visit_sites(&v, first, count - first < SITES_AT_ONCE ? count - first : SITES_AT_ONCE);
    }
    ok = ok && visit_cells(&v, error);
    afc_free(v.added);
    afc_free(v.exchange);
    return ok;
}

/* A scheme may weigh g and c in its own way, so a node is held to the levels of its whole patch. */
bool afc_source_levels(const afc_sites *sites, afc_range *levels, afc_error *error) {
    afc_range *own = AFC_NEW(afc_range, sites->count);
    for (int32_t i = 0; i < sites->count; i++) {
        own[i] = AFC_EMPTY_RANGE;
    }
    const bool ok = take_survey((survey){.sites = sites, .levels = own}, error);
    for (int32_t i = 0; i < sites->count; i++) {
        levels[i] = afc_range_join(levels[i], own[i]);
        for (int32_t k = sites->neighbours.start[i];
             !sites->on_cells && k < sites->neighbours.start[i + 1]; k++) {
            levels[i] = afc_range_join(levels[i], own[sites->neighbours.items[k]]);
        }
    }
    afc_free(own);
    return ok;
}

static bool admit_at(const afc_sites *sites, double time, afc_step *step, afc_error *error) {
    return take_survey((survey){.sites = sites, .time = time, .growth = &step->last}, error) &&
           afc_sample_dirichlet(sites, time, NULL, &step->boundary, error);
}

bool afc_admit_data(const afc_sites *sites, afc_range times, afc_step *step, afc_error *error) {
    const afc_placement *on = &sites->placement;
    const double gap = (times.high - times.low) / SAMPLES_PER_STEP;
    const int n_gaps =
        traits_of(on->problem, true) & AFC_FIELD_USES_TIME && gap > 0 ? SAMPLES_PER_STEP : 0;
    const afc_pulse pulse =
        n_gaps > 0 ? afc_find_pulse(on->problem, on->mesh, on->section_of_facet, times, 2 * gap)
                   : (afc_pulse){0};
    bool ok = !pulse.what || admit_at(sites, pulse.time, step, error);
    for (int k = n_gaps; ok && k >= 0; k--) {
        ok = admit_at(sites, k == n_gaps && k > 0 ? times.low : times.high - k * gap, step, error);
    }
    step->first = step->last;
    return ok;
}

bool afc_data_vary(const afc_problem *problem) {
    return traits_of(problem, true) & (AFC_FIELD_USES_TIME | AFC_FIELD_USES_SOLUTION);
}
