#include "run/work/outside.h"

#include "base/clock.h"
#include "base/memory.h"
#include "base/number.h"
#include "fem/piecewise.h"
#include "run/json.h"
#include "run/work/command.h"
#include "run/work/history.h"
#include "run/work/placement.h"
#include "run/work/transient.h"
#include "solve/transient/settings.h"

/* The default of --dmp-tolerance, as a share of max |u|: what an iterative solver leaves. */
static const double solver_noise = 1e-9;
/* An error of this share of the solution is no approximation. */
static const double foreign_error = 0.5;

/* A file, read as far as its latest step. */
typedef struct reading {
    afc_execution *execution;
    const char *path;
    const afc_mesh_data *data;
    afc_placement placement;
    afc_solution solution;
    afc_history history;
    double tolerance;
} reading;

static bool is_transient(const reading *r) {
    return afc_problem_describe(r->execution->problem)->transient;
}

static bool check_kind(const char *path, const afc_mesh_data *data, afc_error *error) {
    if (data->per_cell) {
        return AFC_FAIL(error, AFC_BAD_INPUT,
                        "%s: field '%s' is cell data, and a solution has values at the nodes", path,
                        data->name);
    }
    return data->n_components == 1 ||
           AFC_FAIL(error, AFC_BAD_INPUT,
                    "%s: field '%s' has %d components, and a solution is a scalar", path,
                    data->name, data->n_components);
}

static bool take_mesh(reading *r, afc_error *error) {
    const afc_execution *execution = r->execution;
    afc_solution_free(&r->solution);
    afc_placement_free(&r->placement);
    if (!afc_place_problem(execution, r->data->mesh, &r->placement, error) ||
        !afc_solution_create(r->placement.mesh, execution->problem, AFC_KEEP_NUMBERING,
                             &r->solution, error)) {
        afc_error_prefix(error, "%s", r->path);
        return false;
    }
    return true;
}

static bool take_values(reading *r, afc_error *error) {
    const afc_mesh_data *data = r->data;
    double magnitude = 0;
    for (int32_t node = 0; node < data->mesh->n_nodes; node++) {
        if (!isfinite(data->values[node])) {
            return AFC_FAIL(error, AFC_FAILED, "%s: the solution is not finite (%s) at %s", r->path,
                            isnan(data->values[node]) ? "NaN" : "infinite",
                            afc_point_text_of(data->mesh->dim, data->mesh->points[node]).text);
        }
        magnitude = fmax(magnitude, fabs(data->values[node]));
    }
    const char *given = r->execution->spec->dmp_tolerance;
    double allowance = solver_noise * magnitude;
    if (given && !afc_parse_real(given, "dmp-tolerance", &allowance, error)) {
        return false;
    }
    r->tolerance = data->rounding + allowance;
    r->solution.noise = r->tolerance / 2;
    const double mismatch = afc_mesh_gather(r->placement.mesh, data->values, r->solution.u);
    if (mismatch > r->tolerance + AFC_VISIBLE_SHARE * magnitude) {
        afc_warn("%s is not periodic: it differs by %.3g between partner nodes, of which only one "
                 "is judged; is it a solution of this problem?",
                 r->path, mismatch);
    }
    return true;
}

static bool read_time_settings(const reading *r, afc_time_settings *time, afc_error *error) {
    const afc_case *spec = r->execution->spec;
    afc_settings overrides = {0};
    afc_settings_put(&overrides, "dt", "1e300"); /* the other code's step is its own affair */
    if (spec->time.end_time) {
        afc_settings_put(&overrides, "end", spec->time.end_time);
    }
    const bool ok = afc_time_settings_read(r->execution->problem, &overrides, r->placement.mesh,
                                           spec->ne, time, error);
    afc_settings_free(&overrides);
    return ok;
}

/* A step without a time is taken to be at the problem's end. */
static bool watch_step(reading *r, afc_error *error) {
    afc_time_settings time = {.end = r->data->time};
    if (is_transient(r) &&
        (((isnan(time.end) || r->execution->spec->time.end_time) &&
          !read_time_settings(r, &time, error)) ||
         !afc_history_judge(&r->history, &r->solution, fmin(time.end, r->data->time), r->tolerance,
                            error))) {
        return false;
    }
    afc_history_add(&r->history, r->data, r->tolerance);
    return true;
}

static bool read_steps(reading *r, afc_data_file *file, afc_error *error) {
    for (size_t step = 0; step < afc_data_steps(file); step++) {
        const afc_mesh_data *data = afc_data_read(file, step, error);
        if (!data) {
            return false;
        }
        if (!data->values) {
            continue;
        }
        r->data = data;
        if (!check_kind(r->path, data, error) || (data->new_mesh && !take_mesh(r, error)) ||
            !take_values(r, error) || !watch_step(r, error)) {
            return false;
        }
    }
    return r->data || afc_data_fail_missing(file, error);
}

/* --end-time goes before the file's time, which goes before the problem's end. */
static bool choose_time(const reading *r, afc_time_settings *time, afc_error *error) {
    const double given = r->data->time;
    const bool overridden = isnan(given) || r->execution->spec->time.end_time;
    if (!read_time_settings(r, time, error)) {
        *time = (afc_time_settings){.end = given};
        return !overridden;
    }
    if (!overridden && fabs(given - time->end) > 1e-5 * (time->end - time->start)) {
        afc_warn("%s ends at t = %g, and the problem at %g; it is judged at %g, unless --end-time "
                 "gives its true time",
                 r->path, given, time->end, given);
        time->end = given;
    }
    return true;
}

static void describe(const reading *r, json_t *record) {
    static const char *const of_solves[] = {"iterations", "newton_steps", "residual", "history"};
    for (size_t k = 0; k < AFC_COUNT(of_solves); k++) {
        json_object_del(record, of_solves[k]);
    }
    json_t *about = afc_json_object_at(record, "solution");
    afc_json_put(about, "file", r->path);
    afc_json_put(about, "field", r->data->name);
    json_object_set_new(about, "degree", json_integer(r->data->n_quadratic > 0 ? 2 : 1));
    afc_json_put(about, "boundary", r->placement.method);
    afc_record_number(about, NULL, "rounding", r->data->rounding);
    afc_record_number(record, NULL, "dmp_tolerance", r->history.tolerance);
    if (r->data->n_quadratic > 0) {
        json_object_set_new(record, "cells", json_integer(r->data->n_quadratic));
        afc_record_number(record, NULL, "h", 2 * afc_number_at(record, "h"));
    }
}

static bool review(const reading *r, double time, json_t *record, afc_error *error) {
    const double l2 = afc_number_at(json_object_get(record, "errors"), "l2");
    const double size = afc_number_at(json_object_get(record, "quantities"), "l2_norm");
    if (l2 > foreign_error * size && !afc_json_lists(json_object_get(record, "exact"), "l2")) {
        afc_warn("%s has an L2 error of %.3g and a norm of %.3g: the mesh is far too coarse, or it "
                 "is a solution of another problem (or of other parameters: --set)",
                 r->path, l2, size);
    }
    return afc_review_dirichlet(r->path, &r->solution, time, record, error);
}

static json_t *record_run(reading *r, double seconds, afc_error *error) {
    const bool has_problem = r->execution->spec->problem != NULL;
    afc_time_settings time = {.end = 0};
    if (is_transient(r) && !choose_time(r, &time, error)) {
        return NULL;
    }
    const afc_level level = {.solution = &r->solution,
                             .from_file = r->data,
                             .seconds = seconds,
                             .transient = is_transient(r) || !has_problem,
                             .time = time.end,
                             .last = true,
                             .dmp_violation = r->history.violation};
    json_t *record = afc_record_level(r->execution, &level, error);
    if (!record) {
        return NULL;
    }
    describe(r, record);
    afc_history_record(&r->history, is_transient(r) ? time.end : r->data->time, record);
    if (!has_problem) {
        afc_record_number(record, NULL, "min", r->history.min);
        afc_record_number(record, NULL, "max", r->history.max);
    }
    const bool ok = !has_problem || (afc_record_return(record, &r->solution, time.period,
                                                       time.end - time.start, error) &&
                                     review(r, time.end, record, error));
    return ok ? record : NULL;
}

static json_t *judge(afc_execution *execution, const char *path, double seconds, afc_error *error) {
    reading r = {.execution = execution, .path = path};
    afc_data_file *file = afc_data_open(path, execution->spec->field, error);
    json_t *record =
        file && read_steps(&r, file, error) && r.data ? record_run(&r, seconds, error) : NULL;
    afc_history_free(&r.history);
    afc_solution_free(&r.solution);
    afc_placement_free(&r.placement);
    afc_data_close(file);
    return record;
}

bool afc_run_outside(afc_execution *execution, afc_error *error) {
    if (execution->spec->solution) {
        return judge(execution, execution->spec->solution, NAN, error) != NULL;
    }
    const double started = afc_now();
    char *path = afc_run_command(execution, error);
    json_t *record = path ? judge(execution, path, afc_now() - started, error) : NULL;
    if (record) {
        char *log = afc_command_file(execution->spec, AFC_COMMAND_LOG);
        afc_json_put(afc_json_object_at(record, "files"), "log", log);
        afc_free(log);
    }
    afc_free(path);
    return record != NULL;
}

bool afc_run_preview(const afc_case *spec, afc_error *error) {
    afc_data_file *file = afc_data_open(spec->solution, spec->field, error);
    const afc_mesh_data *data = file ? afc_data_read(file, 0, error) : NULL;
    for (size_t step = 1; data && !data->values && step < afc_data_steps(file); step++) {
        data = afc_data_read(file, step, error);
    }
    const bool ok = data && (data->values ? check_kind(spec->solution, data, error)
                                          : afc_data_fail_missing(file, error));
    afc_data_close(file);
    return ok;
}

bool afc_run_difference(const afc_case *spec, json_t *outcome, afc_error *error) {
    afc_data_file *fine = afc_data_open(spec->solution, spec->field, error);
    afc_data_file *coarse = fine ? afc_data_open(spec->coarser, spec->field, error) : NULL;
    const afc_mesh_data *u = coarse ? afc_data_read_last(fine, error) : NULL;
    const afc_mesh_data *v = u ? afc_data_read_last(coarse, error) : NULL;
    if (v && u->mesh->dim == v->mesh->dim) {
        afc_norms norms;
        afc_piecewise_norms(u, v, &norms);
        afc_record_number(outcome, NULL, "l2", norms.l2);
        afc_record_number(outcome, NULL, "h1", norms.h1);
    }
    afc_data_close(coarse);
    afc_data_close(fine);
    return v != NULL;
}
