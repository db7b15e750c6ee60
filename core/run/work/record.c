/* What is measured of a solved level. */
#include "base/memory.h"
#include "fem/rows.h"
#include "judge/confirm.h"
#include "judge/refinement.h"
#include "judge/settle.h"
#include "mesh/properties.h"
#include "reports/records.h"
#include "run/work/files.h"
#include "run/work/fine_solution.h"
#include "search/conditions.h"

#include <math.h>

enum { EXAMINED_NODES = 40000 };

/* Nodal values cannot be trusted beyond these shares of the solution's range and of its size. */
static const double noise_of_range = 1e-9;
static const double noise_of_size = 1e-11;
/* Far from 0, the second is still no more than this share of the range. */
static const double most_noise_of_range = 1e-7;
/* A linear solution leaves no discretisation error that could be mistaken for noise, so there the
 * share may be what the default stopping rule leaves. */
static const double noise_of_linear_range = 1e-7;

static void record_mesh(json_t *record, const afc_mesh *mesh) {
    const afc_mesh_properties found = afc_mesh_examine(mesh);
    afc_record_number(record, "mesh_properties", "min_angle", found.min_angle);
    afc_record_number(record, "mesh_properties", "max_angle", found.max_angle);
    json_t *properties = json_object_get(record, "mesh_properties");
    json_object_set_new(properties, "symmetric_patches", json_boolean(found.symmetric_patches));
    if (found.simplicial) {
        json_object_update_new(
            properties, json_pack("{sbsbsbsbsb}", "weakly_acute", found.weakly_acute,
                                  "strictly_acute", found.strictly_acute, "delaunay",
                                  found.delaunay, "xu_zikatanov", found.xu_zikatanov,
                                  "xu_zikatanov_on_boundary", found.xu_zikatanov_on_boundary));
    }
    if (found.simplicial && mesh->dim == 2) {
        json_object_set_new(properties, "average_acute", json_boolean(found.average_acute));
    }
}

static void record_convergence(json_t *record, const afc_convergence *convergence, double timeout) {
    afc_json_put(record, "status",
                 convergence->converged   ? "ok"
                 : convergence->timed_out ? "timeout"
                                          : "unconverged");
    if (convergence->timed_out) {
        afc_json_format(
            record, "failure",
            "timed out after %g s: the residual is %.2e after %d iterations, and had to "
            "fall to %.2e",
            timeout, convergence->residual, convergence->iterations, convergence->target);
    } else if (!convergence->converged) {
        afc_json_format(record, "failure",
                        "did not converge: the residual is %.2e after %d iterations, and had to "
                        "fall to %.2e",
                        convergence->residual, convergence->iterations, convergence->target);
    }
    json_object_set_new(record, "converged", json_boolean(convergence->converged));
    json_object_set_new(record, "iterations", json_integer(convergence->iterations));
    json_object_set_new(record, "newton_steps", json_integer(convergence->newton_steps));
    json_object_set_new(record, "residuals", json_integer(llround(convergence->residuals)));
    json_object_set_new(record, "factorisations", json_integer(convergence->factorisations));
    afc_record_number(record, NULL, "residual", convergence->residual);
    json_t *history = afc_json_array_at(record, "history");
    for (int32_t k = 0; k < convergence->n_history; k++) {
        if (isfinite(convergence->history[k].residual)) {
            json_array_append_new(history, json_pack("[if]", convergence->history[k].iteration,
                                                     convergence->history[k].residual));
        }
    }
}

/* How many of the kinds of error, in the order nodal, L2, H1, this noise in the values explains. */
static int explained_by(double noise, const afc_errors *errors, double measure, double h) {
    const double l2_noise = noise * sqrt(measure);
    return errors->max > noise             ? 0
           : errors->l2 > l2_noise         ? 1
           : errors->h1 > 4 * l2_noise / h ? 2
                                           : 3;
}

/* An error is exact at round-off. One that only the file's rounding explains is lost. */
static void record_errors(json_t *record, const afc_errors *errors, const afc_state *state,
                          const afc_norms *norms) {
    const int32_t degree = afc_problem_field_degree(state->problem, AFC_FIELD_EXACT);
    const double range = norms->max - norms->min, size = fmax(fabs(norms->min), fabs(norms->max));
    const double rounding = afc_rounding_of(state->field->precision, size);
    const double of_size = degree == 0 ? noise_of_size * size
                                       : fmin(noise_of_size * size,
                                              most_noise_of_range * range + AFC_ROUND_OFF * size);
    const bool is_in_space = degree >= 0 && (degree <= 1 || degree <= state->field->degree);
    const double noise = (is_in_space ? noise_of_linear_range : noise_of_range) * range + of_size;
    const double measure = norms->measure, h = afc_number_at(record, "h");
    const int n_exact =
        rounding <= noise ? explained_by(noise + 4 * rounding, errors, measure, h) : 0;
    const double l2_rounding = 2 * rounding * sqrt(measure);
    const bool is_exact[] = {n_exact > 0, n_exact > 1, n_exact > 2,
                             rounding <= noise &&
                                 errors->l2_centroids <= (noise + 4 * rounding) * sqrt(measure)};
    const bool is_lost[] = {errors->max <= 4 * rounding, errors->l2 <= l2_rounding,
                            errors->h1 <= l2_rounding / h, errors->l2_centroids <= l2_rounding};
    const struct {
        const char *key;
        double value;
        int kind;
    } all[] = {
        {"l2", errors->l2, 1},
        {"h1", errors->h1, 2},
        {"h", errors->h, 2},
        {"energy", errors->energy, 2},
        {"e1", errors->e1, 0},
        {"e2", errors->e2, 0},
        {"max", errors->max, 0},
        {"l2_cells", errors->l2_cells, 0},
        {"l2_centroids", errors->l2_centroids, 3},
    };
    for (size_t k = 0; k < AFC_COUNT(all); k++) {
        const bool exact = is_exact[all[k].kind];
        /* Without diffusion and sigma, the energy is no norm. */
        if (isnan(all[k].value) ||
            (all[k].value == 0 && all[k].kind == 2 && !exact && errors->max > 0)) {
            continue;
        }
        afc_record_number(record, "errors", all[k].key, all[k].value);
        if (afc_flag_at(record, "converged") && (exact || is_lost[all[k].kind])) {
            afc_json_add_once(afc_json_array_at(record, exact ? "exact" : "lost"), all[k].key);
        }
    }
}

static bool record_norms(json_t *record, const afc_level *level, const afc_state *state,
                         afc_error *error) {
    const afc_solution *solution = level->solution;
    const afc_field *field = state->field;
    const afc_norms norms = afc_field_norms(field);
    if (isnan(norms.l2) && !level->from_file) {
        return AFC_FAIL(error, AFC_FAILED, "the solution is not finite (NaN)");
    }
    afc_record_number(record, NULL, "min", norms.min);
    afc_record_number(record, NULL, "max", norms.max);
    afc_record_number(record, "quantities", "l2_norm", norms.l2);
    if (field->degree > 0) {
        afc_record_number(record, "quantities", "h1_seminorm", norms.h1);
    }
    if (level->from_file) {
        afc_record_number(record, "quantities", "mass", norms.mass);
        afc_record_number(record, "domain", "measure", norms.measure);
    }
    if (!afc_has_exact(state->problem)) {
        return true;
    }
    afc_errors errors;
    if (level->from_file ? !afc_field_errors(field, state->problem, state->time, &errors, error)
                         : !afc_measure_errors(solution->system, state->time, solution->u,
                                               solution->b, &errors, error)) {
        return false;
    }
    record_errors(record, &errors, state, &norms);
    /* Shocks make this the norm of conservation laws. */
    double l1 = NAN;
    const bool ok = !afc_problem_describe(state->problem)->conservation_law ||
                    afc_field_l1_error(field, state->problem, state->time, &l1, error);
    if (!isnan(l1)) {
        afc_record_number(record, "errors", "l1", l1);
    }
    return ok;
}

void afc_record_nodal_errors(json_t *record, const afc_errors *errors) {
    afc_record_number(record, "errors", "e1", errors->e1);
    afc_record_number(record, "errors", "e2", errors->e2);
    afc_record_number(record, "errors", "max", errors->max);
}

static json_t *profile_record(const afc_measurement *measured) {
    const afc_profile *profile = &measured->profile;
    json_t *record = json_pack("{soso}", "s", afc_json_of_numbers(profile->s, profile->count), "u",
                               afc_json_of_numbers(profile->u, profile->count));
    if (measured->exact.count > 0) {
        json_object_set_new(record, "exact",
                            afc_json_of_numbers(measured->exact.u, profile->count));
    }
    const afc_vector along = afc_sub(measured->to, measured->from);
    const double from[] = {measured->from.x, measured->from.y, measured->from.z},
                 steps[] = {along.x, along.y, along.z};
    for (int axis = 0; axis < 3; axis++) {
        if (steps[(axis + 1) % 3] == 0 && steps[(axis + 2) % 3] == 0) {
            afc_json_format(record, "axis", "%c", "xyz"[axis]);
            for (size_t k = 0; k < profile->count; k++) {
                json_array_append_new(
                    afc_json_array_at(record, "x"),
                    afc_json_real(from[axis] + copysign(profile->s[k], steps[axis])));
            }
        }
    }
    return record;
}

static void record_measurement(json_t *record, const afc_measurement *measured) {
    const afc_quantity_info *info = measured->info;
    if (info->has_reference) {
        afc_record_number(record, "reference", info->name, info->reference);
        afc_json_put(record, "reference_source", info->reference_kind);
    }
    if (measured->exists && info->is_profile) {
        json_object_set_new(afc_json_object_at(record, "profiles"), info->name,
                            profile_record(measured));
    } else if (measured->exists) {
        afc_record_number(record, "quantities", info->name, measured->value);
    }
    if (measured->exists && info->is_error) {
        afc_json_add_once(afc_json_array_at(record, "error_quantities"), info->name);
    }
}

static bool record_quantities(json_t *record, const afc_execution *execution,
                              const afc_level *level, const afc_state *state, afc_error *error) {
    afc_measurements measurements;
    if (!afc_quantities_measure(execution->quantities, state, true, &measurements, error)) {
        return false;
    }
    for (size_t k = 0; k < measurements.count; k++) {
        record_measurement(record, &measurements.items[k]);
    }
    afc_measurements_free(&measurements);
    return !execution->spec->estimate || execution->spec->kind == AFC_CASE_ADAPTIVE ||
           afc_record_estimate(record, level->solution, error);
}

static void record_claims(json_t *record, const afc_method *method, const afc_system *system) {
    json_t *claimed = afc_json_array_at(record, "claimed");
    uint32_t properties = method ? afc_claimed_properties(method, system) : 0;
    if (method && !method->plugin.flux_limiter &&
        afc_problem_describe(system->problem)->transient) {
        properties &= ~(1U << AFC_PROPERTY_GLOBAL_BOUNDS); /* that is about its steady solutions */
    }
    for (afc_property property = AFC_PROPERTY_DMP; afc_property_name(property); property++) {
        if (properties >> property & 1U) {
            json_array_append_new(claimed, json_string(afc_property_name(property)));
        }
    }
}

static void record_settled_errors(json_t *record, const afc_solution *settled) {
    json_t *further = afc_json_object_at(record, "settled_errors");
    const afc_system *system = settled->system;
    afc_errors errors;
    afc_error ignored;
    if (settled->convergence.converged && afc_has_exact(system->problem) &&
        afc_measure_errors(system, 0, settled->u, NULL, &errors, &ignored)) {
        afc_record_number(further, NULL, "l2", errors.l2);
        afc_record_number(further, NULL, "h1", errors.h1);
        afc_record_number(further, NULL, "e1", errors.e1);
        afc_record_number(further, NULL, "e2", errors.e2);
        afc_record_number(further, NULL, "max", errors.max);
    }
}

static void record_dmp(json_t *record, afc_dmp dmp) {
    const afc_dmp global = afc_global_bounds_of(dmp);
    const afc_finding findings[] = {afc_found(dmp.outcome, "%s", dmp.detail),
                                    afc_found(global.outcome, "%s", global.detail)};
    afc_record_finding(record, "dmp", &findings[0]);
    afc_record_finding(record, "global-bounds", &findings[1]);
}

/* The run's own numbers stay those of its tolerance, however loose that is. Returns the violations
 * per node of the open mesh. */
static double *judge_solution(json_t *record, const afc_execution *execution,
                              const afc_solution *solution) {
    afc_solution *settled = afc_settle(solution, execution->method);
    double *violation = AFC_NEW(double, solution->system->mesh->n_nodes);
    record_dmp(record, afc_dmp_confirm(settled ? settled : solution, execution->method,
                                       execution->spec->solver.kind, violation));
    if (settled) {
        record_settled_errors(record, settled);
    }
    afc_further_free(settled);
    double *spread = afc_mesh_spread(solution->system->mesh, violation);
    afc_free(violation);
    return spread;
}

static bool record_dmp_and_files(json_t *record, const afc_execution *execution,
                                 const afc_level *level, const afc_state *state, afc_error *error) {
    const double *violation =
        level->from_file ? NULL
        : level->watch
            ? afc_watch_excesses(level->watch, state->field->n_unknowns, state->field->values)
            : judge_solution(record, execution, level->solution);
    if (level->dmp) {
        record_dmp(record, *level->dmp);
    }
    const afc_export data = {.state = *state,
                             .solution = level->solution,
                             .dmp_violation = level->from_file ? level->dmp_violation : violation};
    const bool ok = !level->last || afc_write_case_files(execution, &data, record, error);
    afc_free(violation);
    return ok;
}

static json_t *begin_record(const afc_execution *execution, const afc_level *level,
                            const afc_field *field) {
    const afc_mesh *mesh = level->from_file ? field->mesh : level->solution->system->mesh;
    json_t *record =
        json_pack("{sisisi}", "dim", mesh->dim, "dofs",
                  level->from_file ? field->n_given : mesh->n_nodes, "cells", field->n_cells);
    afc_record_cell_sizes(record, field);
    /* The finer levels of a generated mesh or of files would repeat what the coarser ones say. */
    if (level->last && mesh->dim > 1 &&
        ((execution->spec->ne == 0 && !level->from_file) || mesh->n_nodes <= EXAMINED_NODES) &&
        (!level->from_file || afc_has_plain_mesh(field))) {
        record_mesh(record, mesh);
    }
    if (level->from_file) {
        json_object_update_new(
            record, json_pack("{sssbs[]}", "status", "ok", "converged", true, "claimed"));
    } else {
        record_convergence(record, &level->solution->convergence, execution->spec->timeout);
        record_claims(record, execution->method, level->solution->system);
    }
    afc_record_number(record, NULL, "seconds", level->seconds);
    return record;
}

json_t *afc_record_level(afc_execution *execution, const afc_level *level, afc_error *error) {
    const afc_field own = level->from_file ? (afc_field){0} : afc_solution_field(level->solution);
    const afc_state state = level->from_file
                                ? *level->from_file
                                : (afc_state){&own, level->solution->system->problem, level->time};
    json_t *record = begin_record(execution, level, state.field);
    const bool ok =
        record_norms(record, level, &state, error) &&
        (!level->last || afc_record_reference_errors(record, execution, &state, error)) &&
        record_quantities(record, execution, level, &state, error) &&
        record_dmp_and_files(record, execution, level, &state, error);
    afc_free(own.values);
    if (!ok) {
        json_decref(record);
        return NULL;
    }
    json_array_append_new(execution->runs, record);
    return record;
}
