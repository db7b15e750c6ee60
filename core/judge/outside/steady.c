#include "judge/outside/steady.h"

#include "base/memory.h"
#include "fem/rows.h"
#include "judge/outside/given_data.h"
#include "judge/outside/supply.h"

#include <stdio.h>

afc_field_request afc_solution_request(const char *field, const afc_problem *problem,
                                       const afc_mesh *known) {
    const afc_problem_info *info = problem ? afc_problem_describe(problem) : &(afc_problem_info){0};
    return (afc_field_request){AFC_SOLUTION, field, known && problem ? known->dim : info->least_dim,
                               known && problem ? known->dim : info->most_dim};
}

bool afc_check_solution(const char *path, const afc_snapshot *step, bool needs_one_array,
                        afc_error *error) {
    const afc_field *field = &step->field;
    if (field->n_components != 1) {
        return AFC_FAIL(error, AFC_BAD_INPUT,
                        "%s: field '%s' has %d components, and a solution is a scalar", path,
                        step->name, field->n_components);
    }
    if (needs_one_array && step->has_twin) {
        return AFC_FAIL(
            error, AFC_BAD_INPUT,
            "%s: both the cells and the points have an array '%s'; choose with --field=cell:%s or "
            "--field=point:%s. Of a finite volume code the cell array is the solution",
            path, step->name, step->name, step->name);
    }
    for (int32_t i = 0; i < field->n_unknowns; i++) {
        if (!isfinite(field->values[i])) {
            return AFC_FAIL(error, AFC_FAILED, "%s: the solution is not finite (%s) at %s", path,
                            isnan(field->values[i]) ? "NaN" : "infinite",
                            afc_point_text_of(field->is_embedded ? 3 : field->mesh->dim,
                                              afc_place_of_unknown(field, i))
                                .text);
        }
    }
    return true;
}

/* Between the sites, a polynomial is held to what the data allow anywhere. */
static void hold_to(const afc_sites *sites, afc_extrema bounded, afc_range allowed, afc_dmp *dmp) {
    for (int side = 0; side < AFC_SIDES && !dmp->global; side++) {
        const afc_extremum *extremum = side == AFC_UPPER ? &bounded.high : &bounded.low;
        const double bound = afc_side_of(allowed, side),
                     excess = (side == AFC_UPPER ? 1 : -1) * extremum->value - bound;
        const double tolerance = afc_tolerance_at(&sites->tolerance, bound, bound) +
                                 extremum->rounding +
                                 AFC_ROUND_OFF * fmax(-bounded.low.value, bounded.high.value);
        if (excess > tolerance) {
            *dmp = (afc_dmp){.outcome = AFC_VIOLATED,
                             .n_violations = 1,
                             .node = -1,
                             .sign = side == AFC_UPPER ? 1 : -1,
                             .excess = excess,
                             .tolerance = tolerance,
                             .global = true};
            snprintf(dmp->detail, sizeof dmp->detail,
                     "the global DMP is violated by %s: u = %.6g at %s is %.3g %s its bound, and "
                     "the tolerance is %.1e",
                     afc_bounded_name(sites->field.degree, sites->bounds_of), extremum->value,
                     afc_point_text_of(sites->field.mesh->dim, extremum->x).text, excess,
                     side == AFC_UPPER ? "above" : "below", tolerance);
        }
    }
}

bool afc_judge_sites(afc_sites *sites, double allowance, afc_extrema bounded, afc_dmp *dmp,
                     double *violation, afc_error *error) {
    if (!afc_review_boundary_values(sites, (afc_range){0, 0}, error)) {
        return false;
    }
    /* The size of the data vouches for a solver's noise near 0. */
    const afc_range own = afc_range_of(sites->count, sites->u);
    sites->tolerance =
        afc_tolerance_for(sites->field.precision, allowance, afc_range_magnitude(own),
                          afc_range_magnitude(afc_boundary_range(sites)));
    afc_range *levels = AFC_COPY(afc_range, sites->dirichlet, sites->count);
    const bool ok = afc_source_levels(sites, levels, error);
    const afc_network network = {sites->count,
                                 sites->neighbours,
                                 sites->lumping.points,
                                 sites->u,
                                 levels,
                                 sites->on_cells ? "cell" : "node",
                                 sites->tolerance};
    *dmp = afc_dmp_judge_network(&network, violation);
    afc_range allowed = own;
    for (int32_t i = 0; i < sites->count; i++) {
        allowed = afc_range_join(allowed, levels[i]);
    }
    hold_to(sites, bounded, allowed, dmp);
    afc_free(levels);
    return ok;
}

bool afc_judge_file(const afc_file_question *question, afc_judged_file *judged, afc_error *error) {
    afc_sites *sites = &judged->sites;
    judged->file = afc_field_open(
        question->path,
        afc_solution_request(question->field, question->problem, question->known.mesh), error);
    const afc_snapshot *step = judged->file ? afc_field_last(judged->file, error) : NULL;
    if (!step || !afc_check_solution(question->path, step, true, error)) {
        return false;
    }
    if (!afc_sites_create(&step->field, question->problem, question->known, question->bounds_of,
                          sites, error)) {
        afc_error_prefix(error, "%s", question->path);
        return false;
    }
    afc_sites_take(sites, &step->field, question->allowance);
    judged->bounded = afc_bounded_extrema(&sites->field, question->bounds_of,
                                          afc_extrema_of_function(&sites->field));
    return afc_judge_sites(sites, question->allowance, judged->bounded, &judged->dmp, NULL,
                           error) &&
           (afc_problem_field_traits(question->problem, AFC_FIELD_EXACT) & AFC_FIELD_ABSENT ||
            afc_field_errors(&sites->field, sites->placement.problem, 0, &judged->errors, error));
}

void afc_judged_file_free(afc_judged_file *judged) {
    afc_sites_free(&judged->sites);
    afc_field_close(judged->file);
    *judged = (afc_judged_file){0};
}
