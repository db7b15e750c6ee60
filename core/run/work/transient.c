/* One level of a time-dependent problem. */
#include "run/work/transient.h"

#include "base/clock.h"
#include "base/memory.h"
#include "run/json.h"
#include "verify/transient/findings.h"

static bool read_settings(const afc_execution *execution, afc_time_settings *settings,
                          afc_error *error) {
    const afc_time_overrides *given = &execution->spec->time;
    const char *const pairs[][2] = {{"dt", given->dt},
                                    {"theta", given->theta},
                                    {"end", given->end_time},
                                    {"scheme", given->scheme}};
    afc_settings overrides = {0};
    for (size_t k = 0; k < AFC_COUNT(pairs); k++) {
        if (pairs[k][1]) {
            afc_settings_put(&overrides, pairs[k][0], pairs[k][1]);
        }
    }
    const bool ok = afc_time_settings_read(execution->problem, &overrides, execution->mesh,
                                           ldexp(execution->spec->ne, execution->spec->refine),
                                           settings, error);
    afc_settings_free(&overrides);
    return ok;
}

bool afc_validate_transient(const afc_execution *execution, afc_error *error) {
    const afc_ini *file = afc_problem_describe(execution->problem)->file;
    if (afc_problem_field_traits(execution->problem, AFC_FIELD_INITIAL) & AFC_FIELD_ABSENT) {
        return AFC_INI_FAIL(file, afc_ini_section_of(file, "equation")->line, error,
                            "a time-dependent problem needs 'initial' or 'exact'");
    }
    if (execution->spec->estimate) {
        return AFC_FAIL(error, AFC_BAD_INPUT, "the error estimator is for steady problems");
    }
    afc_time_settings settings;
    return read_settings(execution, &settings, error);
}

static void record_time(json_t *record, const afc_time_settings *time,
                        const afc_transient_report *report) {
    json_t *group = afc_json_object_at(record, "time");
    afc_json_put(group, "scheme", afc_time_scheme_names[time->scheme]);
    if (time->scheme == AFC_TIME_THETA) {
        afc_record_number(group, NULL, "theta", time->theta);
    }
    afc_record_number(group, NULL, "start", time->start);
    afc_record_number(group, NULL, "end", report->time);
    afc_record_number(group, NULL, "dt", afc_time_step(time));
    afc_record_number(group, NULL, "dt_limit", report->step_limit);
    json_object_set_new(group, "steps", json_integer(report->steps));
    json_object_set_new(group, "most_iterations", json_integer(report->most_iterations));
    afc_record_number(record, "quantities", "min_over_time", report->range.low);
    afc_record_number(record, "quantities", "max_over_time", report->range.high);
    afc_record_number(record, "quantities", "mass_defect", report->mass_defect);
}

static void record_findings(json_t *record, const afc_run_in_time *run) {
    const struct {
        const char *name;
        afc_run_finding found;
    } all[] = {
        {"bounds", afc_judge_bounds(run)},
        {"positivity", afc_judge_positivity(run)},
        {"mass", afc_judge_mass(run)},
        {"alpha", afc_judge_alpha(run)},
    };
    for (size_t k = 0; k < AFC_COUNT(all); k++) {
        afc_record_property(record, all[k].name, all[k].found.finding, all[k].found.detail);
    }
}

bool afc_record_return(json_t *record, const afc_solution *solution, double period, double elapsed,
                       afc_error *error) {
    const afc_system *system = solution->system;
    if (period == 0 || round(elapsed / period) < 1 ||
        fabs(elapsed / period - round(elapsed / period)) > 1e-9 ||
        !(afc_problem_field_traits(system->problem, AFC_FIELD_EXACT) & AFC_FIELD_ABSENT)) {
        return true;
    }
    double *initial = afc_node_array(&system->graph);
    const bool ok = afc_system_initial_values(system, initial, error);
    if (ok) {
        afc_record_nodal_errors(record, system->mesh, solution->u, initial);
    }
    afc_free(initial);
    return ok;
}

static void warn(const afc_transient_report *report, bool timed_out) {
    const afc_time_settings *time = &report->settings;
    if (report->above_limit > 0) {
        afc_warn("dt = %.6g is above the positivity limit %.6g, so the bounds may be lost and are "
                 "not checked",
                 afc_time_step(time), report->step_limit);
    }
    if (report->steps < time->steps && !timed_out) {
        afc_warn("step %d of %d did not converge, so the run ends at t = %.6g", report->steps,
                 time->steps, report->time);
    }
}

bool afc_run_transient(afc_execution *execution, afc_error *error) {
    const double started = afc_now();
    afc_transient transient = {.method = execution->method, .solver = execution->spec->solver};
    afc_solution solution;
    afc_transient_report report;
    if (!read_settings(execution, &transient.time, error) ||
        !afc_solve_transient(execution->mesh, execution->problem, &transient, &solution, &report,
                             error)) {
        return false;
    }
    warn(&report, solution.convergence.timed_out);
    const afc_run_in_time run = {&solution, &report.settings, &report};
    const afc_level level = {.solution = &solution,
                             .seconds = afc_now() - started,
                             .transient = true,
                             .time = report.time,
                             .last = true,
                             .dmp_violation = afc_bound_violations(&run)};
    json_t *record = afc_record_level(execution, &level, error);
    if (record) {
        record_time(record, &report.settings, &report);
        record_findings(record, &run);
    }
    const bool ok = record && afc_record_return(record, &solution, transient.time.period,
                                                report.time - transient.time.start, error);
    afc_free(level.dmp_violation);
    afc_solution_free(&solution);
    return ok;
}
