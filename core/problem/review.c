/* Looks for data that is valid, but hardly what its author meant. */
#include "problem/internal.h"

#include "base/memory.h"
#include "base/random.h"
#include "mesh/cell.h"

#include <stdlib.h>

enum { MAX_SAMPLES = 512 };

/* Data typed with six digits agrees. */
static const double AGREEMENT = 1e-5;
/* The normal of a facet differs this much from that of the curved boundary it stands for. */
static const double NORMAL_AGREEMENT = 0.05;

typedef struct review {
    const afc_problem *problem;
    const afc_mesh *mesh;
    const int32_t *section_of_facet;
    afc_vector inside[MAX_SAMPLES];
    double time;
    double end; /* 0 for a steady problem */
} review;

/* Some facets of one section, evenly spread. */
typedef struct facet_samples {
    int32_t count;
    afc_vector corner[MAX_SAMPLES];
    afc_vector midpoint[MAX_SAMPLES];
    afc_vector normal[MAX_SAMPLES]; /* outward, of length 1 */
} facet_samples;

static afc_points points_at(const review *r, const afc_vector *x, int32_t count) {
    return (afc_points){.dim = r->mesh->dim, .count = count, .x = x, .t = r->time};
}

/* Values that are not finite compare false below: reporting them is left to those who need them. */
static void sample(const afc_formula *formula, const afc_points *points, double *values) {
    afc_program_run(&formula->program, points->count, points->x, points->t, points->u, values);
}

static afc_vector vector_at(const double *values, int32_t count, int32_t p) {
    return (afc_vector){values[p], values[count + p], values[2 * count + p]};
}

/* Off the centres of the cells, where symmetry could hide a mistake. */
static void sample_cells(review *r) {
    const afc_mesh *mesh = r->mesh;
    afc_random random = {1};
    for (int32_t p = 0; p < MAX_SAMPLES; p++) {
        const int32_t cell = afc_random_below(&random, mesh->n_cells);
        const int32_t *nodes = afc_cell_nodes(mesh, cell);
        afc_vector x = afc_nodes_centre(mesh, nodes, afc_cell_size(mesh, cell));
        for (int32_t k = 0; k < afc_cell_size(mesh, cell); k++) {
            const afc_vector to_node = afc_sub(mesh->points[nodes[k]], x);
            x = afc_add(x, afc_scale(afc_random_real(&random, 0, 0.3), to_node));
        }
        r->inside[p] = x;
    }
}

static afc_vector unit_normal(const afc_mesh *mesh, const int32_t *nodes, int32_t count) {
    const afc_vector *x = mesh->points;
    const afc_vector edge = afc_sub(x[nodes[1]], x[nodes[0]]);
    const afc_vector other =
        count == 2 ? (afc_vector){0, 0, 1} : afc_sub(x[nodes[count - 1]], x[nodes[0]]);
    const afc_vector normal = afc_cross(edge, other);
    return afc_scale(1 / afc_length(normal), normal);
}

static void sample_facets(const review *r, int32_t section, facet_samples *samples) {
    const afc_mesh *mesh = r->mesh;
    int32_t total = 0;
    for (int32_t f = 0; f < mesh->n_facets; f++) {
        total += r->section_of_facet[f] == section;
    }
    const int32_t step = total / MAX_SAMPLES + 1;
    samples->count = 0;
    for (int32_t f = 0, seen = 0; f < mesh->n_facets; f++) {
        if (r->section_of_facet[f] == section && seen++ % step == 0) {
            int32_t nodes[AFC_MAX_FACET_NODES];
            const int32_t count =
                afc_side_nodes(mesh, mesh->facets[f].cell, mesh->facets[f].side, nodes);
            samples->corner[samples->count] = mesh->points[nodes[0]];
            samples->midpoint[samples->count] = afc_nodes_centre(mesh, nodes, count);
            samples->normal[samples->count++] = unit_normal(mesh, nodes, count);
        }
    }
}

static int ascending(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* The median length of components [first, first + count) inside the domain. Unlike the maximum,
 * it is not swayed by a layer. */
static double typical_size(const review *r, const afc_formula *formula, int32_t first,
                           int32_t count) {
    const afc_points points = points_at(r, r->inside, MAX_SAMPLES);
    double values[AFC_MAX_OUTPUTS * MAX_SAMPLES];
    double sizes[MAX_SAMPLES] = {0};
    sample(formula, &points, values);
    for (int32_t k = first * MAX_SAMPLES; k < (first + count) * MAX_SAMPLES; k++) {
        sizes[k % MAX_SAMPLES] = hypot(sizes[k % MAX_SAMPLES], isnan(values[k]) ? 0 : values[k]);
    }
    qsort(sizes, MAX_SAMPLES, sizeof *sizes, ascending);
    return sizes[MAX_SAMPLES / 2];
}

/* Warns of the largest difference among those beyond their tolerance. */
static bool compare(const review *r, const afc_formula *formula, const afc_points *points,
                    const double *implied, const double *tolerance) {
    double given[MAX_SAMPLES];
    sample(formula, points, given);
    int32_t worst = -1;
    double largest = 0;
    for (int32_t p = 0; p < points->count; p++) {
        const double difference = fabs(given[p] - implied[p]);
        if (difference > tolerance[p] && difference > largest && isfinite(difference)) {
            largest = difference;
            worst = p;
        }
    }
    if (worst >= 0) {
        const uint32_t traits = r->problem->info.transient ? AFC_FIELD_USES_TIME : 0;
        afc_warn("%s:%d: %s contradicts exact: at %s it is %.7g, but exact implies %.7g",
                 r->problem->file->path, formula->line, formula->what,
                 afc_place_of(points, worst, traits).text, given[worst], implied[worst]);
    }
    return worst >= 0;
}

/* In a layer the terms of the equation cancel, so the tolerance follows their size, not the sum's.
 */
static bool review_source(const review *r, const afc_boundary_section *section,
                          const facet_samples *facets) {
    (void)section, (void)facets;
    const afc_formula *implied = &r->problem->implied_source;
    const afc_points points = points_at(r, r->inside, MAX_SAMPLES);
    double values[2 * MAX_SAMPLES];
    double *tolerance = values + MAX_SAMPLES;
    const double typical = typical_size(r, implied, 1, 1);
    sample(implied, &points, values);
    for (int32_t p = 0; p < MAX_SAMPLES; p++) {
        tolerance[p] = AGREEMENT * (tolerance[p] + typical);
    }
    return compare(r, &r->problem->fields[AFC_FIELD_SOURCE], &points, values, tolerance);
}

/* At nodes, because these lie on a curved boundary; but only to round-off, which a layer magnifies.
 */
static bool review_dirichlet(const review *r, const afc_boundary_section *section,
                             const facet_samples *facets) {
    const afc_formula *exact = &r->problem->fields[AFC_FIELD_EXACT_JET];
    const afc_points points = points_at(r, facets->corner, facets->count);
    double jet[4 * MAX_SAMPLES];
    double tolerance[MAX_SAMPLES];
    const double typical = typical_size(r, exact, 0, 1);
    sample(exact, &points, jet);
    for (int32_t p = 0; p < points.count; p++) {
        const double slope = afc_length(vector_at(jet + points.count, points.count, p));
        const double position = afc_length(facets->corner[p]) + afc_length(facets->midpoint[p]);
        tolerance[p] = AGREEMENT * (fabs(jet[p]) + typical) + 1e-12 * position * slope;
    }
    return compare(r, &section->value, &points, jet, tolerance);
}

static bool review_neumann(const review *r, const afc_boundary_section *section,
                           const facet_samples *facets) {
    const afc_points points = points_at(r, facets->midpoint, facets->count);
    double flux[3 * MAX_SAMPLES];
    double implied[MAX_SAMPLES];
    double tolerance[MAX_SAMPLES];
    const double typical = typical_size(r, &r->problem->exact_flux, 0, 3);
    sample(&r->problem->exact_flux, &points, flux);
    for (int32_t p = 0; p < points.count; p++) {
        const afc_vector q = vector_at(flux, points.count, p);
        implied[p] = afc_dot(q, facets->normal[p]);
        tolerance[p] = NORMAL_AGREEMENT * (afc_length(q) + typical);
    }
    return compare(r, &section->value, &points, implied, tolerance);
}

/* A convection that uses u is judged with the exact solution, or else the initial one. */
static bool review_inflow(const review *r, const afc_boundary_section *section,
                          const facet_samples *facets) {
    const afc_formula *fields = r->problem->fields;
    const afc_formula *state = &fields[AFC_FIELD_EXACT];
    afc_points points = points_at(r, facets->midpoint, facets->count);
    double u[MAX_SAMPLES];
    double b[3 * MAX_SAMPLES];
    state = afc_formula_exists(state) ? state : &fields[AFC_FIELD_INITIAL];
    if (afc_formula_exists(state)) {
        sample(state, &points, u);
        points.u = u;
    }
    sample(&fields[AFC_FIELD_CONVECTION], &points, b);
    /* The second part covers round-off on walls where the flow comes to rest. */
    const double least = AGREEMENT * typical_size(r, &fields[AFC_FIELD_CONVECTION], 0, 3);
    for (int32_t p = 0; p < points.count; p++) {
        const afc_vector velocity = vector_at(b, points.count, p);
        const double outflow = afc_dot(velocity, facets->normal[p]);
        if (outflow < -NORMAL_AGREEMENT * afc_length(velocity) - least) {
            afc_warn("%s:%d: inflow without Dirichlet data at %s, where b . n = %g",
                     r->problem->file->path, section->line,
                     afc_place_of(&points, p, fields[AFC_FIELD_CONVECTION].traits).text, outflow);
            return true;
        }
    }
    return false;
}

/* Returns whether it has warned. */
typedef bool reviewer(const review *r, const afc_boundary_section *section,
                      const facet_samples *facets);

/* The later times are no simple fractions of the run, at which periodic data would vanish. */
static void review_in_time(review *r, reviewer *look, const afc_boundary_section *section,
                           const facet_samples *facets) {
    static const double SHARES[] = {0, 0.371, 0.887};
    for (size_t k = 0; k < (r->end > 0 ? AFC_COUNT(SHARES) : 1); k++) {
        r->time = SHARES[k] * r->end;
        if (look(r, section, facets)) {
            return;
        }
    }
}

static void review_section(review *r, int32_t s) {
    const afc_boundary_section *section = &r->problem->sections[s];
    const char *path = r->problem->file->path;
    facet_samples facets;
    sample_facets(r, s, &facets);
    if (facets.count == 0) {
        if (!afc_takes_the_rest(section)) {
            afc_warn("%s:%d: the section has no effect: earlier ones take all its facets", path,
                     section->line);
        }
        return;
    }
    if (afc_formula_exists(&r->problem->exact_flux) && !section->from_exact) {
        review_in_time(r, section->is_dirichlet ? review_dirichlet : review_neumann, section,
                       &facets);
    }
    if (!section->is_dirichlet) {
        review_in_time(r, review_inflow, section, &facets);
    }
}

/* The end of the run, if the file gives one. */
static double end_time(const afc_problem *problem) {
    const afc_ini_entry *entry = afc_ini_find(afc_ini_section_of(problem->file, "time"), "end");
    afc_error ignored;
    double end = 0;
    return entry && afc_problem_constant(problem, entry->value, NULL, &end, &ignored) ? end : 1;
}

bool afc_problem_review(const afc_problem *problem, const afc_mesh *mesh, afc_error *error) {
    int32_t *section_of_facet = AFC_NEW(int32_t, mesh->n_facets);
    bool ok = afc_problem_match_boundary(problem, mesh, section_of_facet, error);
    if (ok) {
        review r = {.problem = problem, .mesh = mesh, .section_of_facet = section_of_facet};
        r.end = problem->info.transient ? end_time(problem) : 0;
        sample_cells(&r);
        if (afc_formula_exists(&problem->implied_source)) {
            review_in_time(&r, review_source, NULL, NULL);
        }
        for (int32_t s = 0; s < problem->n_sections; s++) {
            review_section(&r, s);
        }
        ok = afc_check_solvable(problem, mesh, section_of_facet, error);
    }
    afc_free(section_of_facet);
    return ok;
}
