#include "run/plan/plan.h"

#include "base/checksum.h"
#include "base/memory.h"
#include "run/plan/ladder.h"
#include "run/plan/overrides.h"
#include "run/work/request.h"
#include "verify/checks.h"

/* A job of checks is scheduled like a solve of this size. */
static const afc_task check_weight = {.nodes = 1e4, .cost = 1e6, .memory = 5e7};

static afc_series *add_series(afc_plan *plan, afc_series series, const char *dt, size_t n_tasks) {
    const char *plugin = afc_entrant_label(series.plugin);
    series.label = dt ? afc_format("%s, dt=%s", plugin, dt) : afc_strdup(plugin);
    char *name =
        afc_format("%s%s%s%s%s", series.study->name, *series.study->name ? ": " : "",
                   series.setup ? series.setup->name : "", series.setup ? ", " : "", series.label);
    series.name = afc_claim_name(&plan->names, name);
    series.tasks = AFC_NEW(afc_task *, n_tasks);
    series.runs = json_array();
    afc_free(name);
    AFC_RESERVE(plan->series, plan->series_capacity, plan->n_series + 1);
    plan->series[plan->n_series] = series;
    return &plan->series[plan->n_series++];
}

/* A case that will not run has its outcome from the start. */
static void add_task(afc_plan *plan, afc_series *series, const afc_task *pattern,
                     const char *name) {
    afc_task task = *pattern;
    task.request = (afc_settings){0};
    afc_settings_put(&task.request, "plugin", series->plugin->choice);
    afc_settings_put_all(&task.request, &pattern->request);
    task.inputs = afc_checksum_add(task.inputs, &series->plugin->checksum, sizeof(uint64_t));
    if (series->skipped) {
        afc_error reason;
        afc_error_set(&reason, AFC_OK, "%s", series->skipped);
        task.outcome = afc_outcome_fail(NULL, "skipped", &reason);
    } else if (afc_outcome_failed(series->plugin->outcome)) {
        task.outcome = json_incref(series->plugin->outcome);
    }
    series->tasks[series->n_tasks++] = afc_tasks_add(&plan->tasks, task, name);
}

static void add_level(afc_plan *plan, afc_series *series, const afc_task *level) {
    static const char *const sizes[] = {"ne", "refine", "adapt"};
    char *name = afc_format("%s %s", series->setup->name, series->label);
    for (size_t k = 0; k < AFC_COUNT(sizes); k++) {
        const char *size = afc_settings_get(&level->request, sizes[k]);
        if (size) {
            char *longer = afc_format("%s %s%s", name, sizes[k], size);
            afc_free(name);
            name = longer;
        }
    }
    add_task(plan, series, level, name);
    afc_free(name);
}

static bool add_ladder(afc_plan *plan, afc_series pattern, const char *dt, const afc_ladder *ladder,
                       afc_error *error) {
    const bool transient = afc_problem_describe(pattern.setup->problem)->transient;
    if (!afc_entrant_fits(pattern.plugin, ladder->cell_types, transient, error)) {
        if (!plan->suite.path) {
            return false;
        }
        pattern.skipped = afc_strdup(error->message);
    }
    afc_series *series = add_series(plan, pattern, dt, ladder->count);
    for (size_t k = 0; k < ladder->count; k++) {
        add_level(plan, series, &ladder->tasks[k]);
    }
    return plan->tasks.count <= AFC_MAX_CASES ||
           AFC_FAIL(error, AFC_BAD_INPUT, "there are more than %d cases", AFC_MAX_CASES);
}

/* `step` is the place in the study's time steps. */
static bool plan_step(afc_plan *plan, const afc_setup *setup, const afc_entrant *const *plugins,
                      size_t step, afc_error *error) {
    const afc_study *study = setup->study;
    const char *dt = study->steps.count > 0 ? study->steps.items[step] : NULL;
    const int32_t max_ne = plan->invocation->max_ne;
    afc_ladder ladders[2] = {{.count = 0}, {.count = 0}};
    bool made[2] = {false, false};
    bool ok = true;
    for (size_t k = 0; ok && plugins[k]; k++) {
        const bool finer = max_ne == 0 && study->more_ne.count > 0 &&
                           afc_names_contain(&study->finer, plugins[k]->choice);
        afc_ladder *ladder = &ladders[finer];
        ok = made[finer] || afc_ladder_make(setup, dt, finer ? INT32_MAX : max_ne, plan->invocation,
                                            ladder, error);
        made[finer] = true;
        const afc_series series = {.study = study, .setup = setup, .plugin = plugins[k]};
        ok = ok && (ladder->count == 0 ||
                    add_ladder(plan, series, study->steps.count > 1 ? dt : NULL, ladder, error));
    }
    afc_ladder_free(&ladders[0]);
    afc_ladder_free(&ladders[1]);
    return ok;
}

static bool plan_checks(afc_plan *plan, const afc_study *study, const afc_entrant *plugin,
                        afc_error *error) {
    const char *replay = plan->invocation->replay;
    afc_task task = check_weight;
    if (replay && !afc_checksum_file(replay, &task.inputs, error)) {
        return false;
    }
    afc_names jobs = {0};
    if (replay) {
        afc_names_add(&jobs, replay);
    } else {
        afc_check_jobs(&jobs);
    }
    task.timeout = study->timeout;
    afc_settings_put(&task.request, "kind", afc_case_kinds[AFC_CASE_CHECKS]);
    afc_settings_put_all(&task.request, &study->settings);
    afc_request_put_integer(&task.request, "seed", (int64_t)plan->invocation->seed);
    afc_request_put_integer(&task.request, "require", study->required);
    afc_series *series =
        add_series(plan, (afc_series){.study = study, .plugin = plugin}, NULL, jobs.count);
    for (size_t k = 0; k < jobs.count; k++) {
        char *name = afc_format("%s %s", series->label, replay ? "replay" : jobs.items[k]);
        afc_settings_put(&task.request, replay ? "replay" : "job", jobs.items[k]);
        add_task(plan, series, &task, name);
        afc_free(name);
    }
    afc_settings_free(&task.request);
    afc_names_free(&jobs);
    return true;
}

/* Fills a list that ends with NULL, and that names no plugin twice. */
static bool enter_plugins(afc_plan *plan, const afc_study *study, const afc_entrant **plugins,
                          afc_error *error) {
    for (size_t k = 0; k < study->plugins.count; k++) {
        const afc_entrant *plugin =
            afc_catalogue_enter(&plan->plugins, study->plugins.items[k], study->timeout, error);
        if (!plugin) {
            return false;
        }
        const afc_entrant **place = plugins;
        while (*place && *place != plugin) {
            place++;
        }
        *place = plugin;
    }
    return true;
}

static bool plan_study(afc_plan *plan, const afc_study *study, afc_error *error) {
    const afc_entrant **plugins = AFC_NEW(const afc_entrant *, study->plugins.count + 1);
    const size_t first = plan->setups.count;
    bool ok = enter_plugins(plan, study, plugins, error);
    const bool blames_file = ok || plan->invocation->given.plugins.count == 0;
    ok = ok && afc_setups_add(&plan->setups, study, error);
    for (size_t k = first; ok && k < plan->setups.count; k++) {
        for (size_t step = 0; ok && (step == 0 || step < study->steps.count); step++) {
            ok = plan_step(plan, plan->setups.items[k], plugins, step, error);
        }
    }
    for (size_t k = 0; ok && study->is_checks && plugins[k]; k++) {
        ok = plan_checks(plan, study, plugins[k], error);
    }
    afc_free(plugins);
    return ok || (blames_file && afc_suite_blame(&plan->suite, study->line, error));
}

bool afc_plan_make(const afc_invocation *invocation, afc_plan *plan, afc_error *error) {
    plan->invocation = invocation;
    bool ok = afc_suite_of(invocation, &plan->suite, error);
    for (size_t k = 0; ok && k < plan->suite.n_studies; k++) {
        ok = plan_study(plan, &plan->suite.studies[k], error);
    }
    return ok && (plan->tasks.count > 0 ||
                  AFC_FAIL(error, AFC_BAD_INPUT, "--max-ne=%d leaves no level to solve",
                           invocation->max_ne));
}

void afc_plan_free(afc_plan *plan) {
    AFC_EACH_SERIES(series, plan) {
        afc_free(series->name);
        afc_free(series->label);
        afc_free(series->skipped);
        afc_free(series->tasks);
        json_decref(series->runs);
    }
    afc_free(plan->series);
    json_decref(plan->names);
    afc_tasks_free(&plan->tasks);
    afc_setups_free(&plan->setups);
    afc_catalogue_free(&plan->plugins);
    afc_suite_free(&plan->suite);
}

bool afc_series_is_selected(const afc_series *series, const afc_selector *selector) {
    if (!series->setup) {
        return false;
    }
    const afc_identity identity =
        afc_setup_identity(series->setup, afc_entrant_label(series->plugin), series->plugin->alias);
    return afc_selects(selector, &identity);
}
