#include "run/plan/ladder.h"

#include "base/checksum.h"
#include "base/memory.h"
#include "mesh/generate.h"
#include "mesh/open.h"
#include "run/work/request.h"
#include "run/work/stage.h"

#include <math.h>

/* A larger mesh is made only by its worker. */
static const double quick_nodes = 5000;

static void put_flag(afc_settings *request, const char *key, bool present) {
    if (present) {
        afc_settings_put(request, key, "");
    }
}

static void put_count(afc_settings *request, const char *key, int32_t count) {
    if (count > 0) {
        afc_request_put_integer(request, key, count);
    }
}

static afc_settings request_for(const afc_setup *setup, afc_rung rung, const char *dt,
                                const afc_invocation *invocation) {
    const afc_study *study = setup->study;
    afc_settings request = {0};
    afc_settings_put(&request, "kind",
                     afc_case_kinds[study->adapt > 0 ? AFC_CASE_ADAPTIVE : AFC_CASE_LEVEL]);
    afc_settings_put(&request, "problem", setup->problem_choice);
    for (size_t k = 0; k < setup->given.count; k++) {
        char *key = afc_format("set.%s", setup->given.items[k].key);
        afc_settings_put(&request, key, setup->given.items[k].value);
        afc_free(key);
    }
    afc_settings_put(&request, "mesh", setup->mesh);
    put_count(&request, "ne", rung.ne);
    put_count(&request, "refine", rung.refine);
    put_count(&request, "adapt", study->adapt);
    afc_settings_put_all(&request, &study->settings);
    if (dt) {
        afc_settings_put(&request, "dt", dt);
    }
    put_flag(&request, "estimate", study->estimate);
    put_flag(&request, "vtu", invocation->vtu);
    put_flag(&request, "matrix-market", invocation->matrix_market);
    put_flag(&request, "plot", !invocation->no_report);
    return request;
}

/* Iterations and time steps both grow with the nodes along a side. */
static bool weigh(afc_task *task, const afc_setup *setup, afc_mesh_size size, afc_error *error) {
    const bool adaptive = setup->study->adapt > 0;
    const bool transient = afc_problem_describe(setup->problem)->transient;
    task->timeout = setup->study->timeout;
    task->nodes = fmax(size.n_nodes, 1.5 * setup->study->adapt);
    task->cost = pow(task->nodes, 1.5) * (adaptive || transient ? 4 : 1);
    task->memory = afc_solve_memory(size.cell_types, task->nodes) * (transient ? 2 : 1);
    char *what = afc_format("%s with %.0f nodes", setup->name, task->nodes);
    const bool ok = afc_mesh_size_check(size, error) && afc_memory_fits(task->memory, what, error);
    afc_free(what);
    return ok;
}

static void ignore_warning(void *data, const char *message) {
    (void)data;
    (void)message;
}

static bool review(const afc_setup *setup, const afc_task *task, afc_mesh *mesh, afc_error *error) {
    afc_settings parameters = {0};
    const afc_case spec = afc_case_of(&task->request, &parameters);
    const afc_job job = {.spec = &spec, .problem = setup->problem, .mesh = mesh};
    const afc_time_overrides *time = &spec.time;
    bool ok = true;
    if (!afc_problem_describe(setup->problem)->transient && setup->study->line == 0 &&
        (time->dt || time->theta || time->end_time || time->scheme)) {
        ok = AFC_FAIL(error, AFC_BAD_INPUT,
                      "the problem '%s' is steady, so it takes no time step, theta or end time",
                      afc_problem_describe(setup->problem)->name);
    }
    ok = ok && (!mesh || afc_job_review(&job, error));
    afc_settings_free(&parameters);
    return ok;
}

static bool checksum_inputs(const afc_setup *setup, uint64_t *inputs, afc_error *error) {
    uint64_t sums[2] = {0, 0};
    const bool ok =
        afc_checksum_file(afc_problem_describe(setup->problem)->file->path, &sums[0], error) &&
        (!afc_mesh_is_file(setup->mesh) || afc_checksum_file(setup->mesh, &sums[1], error));
    *inputs = afc_checksum_add(AFC_CHECKSUM_START, sums, sizeof sums);
    return ok;
}

static bool make(const afc_setup *setup, const char *dt, int32_t max_ne,
                 const afc_invocation *invocation, afc_ladder *ladder, afc_mesh **mesh,
                 afc_error *error) {
    afc_rung rungs[2 * AFC_MAX_LEVELS];
    size_t count = 0;
    uint64_t inputs = 0;
    const bool is_file = afc_mesh_is_file(setup->mesh);
    *mesh = is_file ? afc_mesh_open(setup->mesh, 0, error) : NULL;
    if ((is_file && !*mesh) || !checksum_inputs(setup, &inputs, error) ||
        !afc_setup_rungs(setup, max_ne, rungs, &count, error)) {
        return false;
    }
    for (size_t k = 0; k < count; k++) {
        afc_task *task = &ladder->tasks[ladder->count++];
        *task = (afc_task){request_for(setup, rungs[k], dt, invocation), .inputs = inputs};
        afc_mesh_size size = is_file ? afc_mesh_size_of(*mesh) : (afc_mesh_size){0};
        if ((!is_file && !afc_mesh_plan(setup->mesh, rungs[k].ne, &size, error)) ||
            !weigh(task, setup, afc_mesh_size_refined(size, rungs[k].refine), error)) {
            return false;
        }
        ladder->cell_types |= size.cell_types;
        if (k == 0 && !is_file && size.n_nodes <= quick_nodes) {
            *mesh = afc_mesh_open(setup->mesh, rungs[k].ne, error);
            if (!*mesh) {
                return false;
            }
        }
    }
    return count == 0 || review(setup, &ladder->tasks[0], *mesh, error);
}

bool afc_ladder_make(const afc_setup *setup, const char *dt, int32_t max_ne,
                     const afc_invocation *invocation, afc_ladder *ladder, afc_error *error) {
    afc_mesh *mesh = NULL;
    /* The workers give the same warnings, and keep them with their runs. */
    afc_set_warning_handler(ignore_warning, NULL);
    const bool ok = make(setup, dt, max_ne, invocation, ladder, &mesh, error);
    afc_set_warning_handler(NULL, NULL);
    afc_mesh_free(mesh);
    return ok;
}

void afc_ladder_free(afc_ladder *ladder) {
    for (size_t k = 0; k < ladder->count; k++) {
        afc_settings_free(&ladder->tasks[k].request);
    }
    ladder->count = 0;
}
