#include "run/work/request.h"

#include "base/memory.h"
#include "base/number.h"
#include "run/json.h"
#include "run/suite/keys.h"
#include "run/suite/selector.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

const char *const afc_case_kinds[] = {"level", "adaptive", "checks", "description", NULL};

void afc_request_put_integer(afc_settings *request, const char *key, int64_t value) {
    char text[24];
    snprintf(text, sizeof text, "%" PRId64, value);
    afc_settings_put(request, key, text);
}

void afc_request_put_real(afc_settings *request, const char *key, double value) {
    char text[32];
    snprintf(text, sizeof text, "%.15g", value);
    afc_settings_put(request, key, text);
}

double afc_request_number(const afc_settings *request, const char *key) {
    const char *text = afc_settings_get(request, key);
    afc_error ignored;
    double value = 0;
    return text && afc_parse_real(text, key, &value, &ignored) ? value : 0;
}

static int choice(const afc_settings *request, const char *key, const char *const *words) {
    const char *word = afc_settings_get(request, key);
    afc_error ignored;
    return word ? afc_choose(key, word, words, &ignored) : 0;
}

afc_case afc_case_of(const afc_settings *request, afc_settings *parameters) {
    for (size_t k = 0; k < request->count; k++) {
        const char *name = afc_after_prefix(request->items[k].key, "set.");
        if (name) {
            afc_settings_put(parameters, name, request->items[k].value);
        }
    }
    const char *seed = afc_settings_get(request, "seed");
    return (afc_case){
        .kind = (afc_case_kind)choice(request, "kind", afc_case_kinds),
        .plugin = afc_settings_get(request, "plugin"),
        .seed = seed ? strtoull(seed, NULL, 10) : 0,
        .problem = afc_settings_get(request, "problem"),
        .parameters = parameters,
        .mesh = afc_settings_get(request, "mesh"),
        .ne = (int32_t)afc_request_number(request, "ne"),
        .refine = (int32_t)afc_request_number(request, "refine"),
        .max_dofs = (int32_t)afc_request_number(request, "adapt"),
        .solver = {.kind = (afc_solver_kind)choice(request, "solver", afc_solver_names),
                   .tolerance = afc_request_number(request, "tol"),
                   .relative_tolerance = afc_request_number(request, "rtol"),
                   .max_iterations = (int32_t)afc_request_number(request, "max-iterations")},
        .time = {.dt = afc_settings_get(request, "dt"),
                 .theta = afc_settings_get(request, "theta"),
                 .end_time = afc_settings_get(request, "end-time"),
                 .scheme = afc_settings_get(request, "time-scheme")},
        .estimate = afc_settings_get(request, "estimate") != NULL,
        .vtu = afc_settings_get(request, "vtu") != NULL,
        .matrix_market = afc_settings_get(request, "matrix-market") != NULL,
        .plot = afc_settings_get(request, "plot") != NULL,
        .stem = afc_settings_get(request, "stem"),
        .check_job = afc_settings_get(request, "job"),
        .replay = afc_settings_get(request, "replay"),
        .required = (uint32_t)afc_request_number(request, "require"),
    };
}

char *afc_request_pack(const afc_settings *request, size_t *size) {
    *size = 0;
    for (size_t k = 0; k < request->count; k++) {
        *size += strlen(request->items[k].key) + strlen(request->items[k].value) + 2;
    }
    char *bytes = AFC_NEW(char, *size);
    char *end = bytes;
    for (size_t k = 0; k < request->count; k++) {
        end = stpcpy(stpcpy(end, request->items[k].key) + 1, request->items[k].value) + 1;
    }
    return bytes;
}

void afc_request_unpack(const char *bytes, size_t size, afc_settings *request) {
    for (const char *key = bytes; key < bytes + size;) {
        const char *value = key + strlen(key) + 1;
        afc_settings_put(request, key, value);
        key = value + strlen(value) + 1;
    }
}

json_t *afc_outcome_fail(json_t *outcome, const char *status, const afc_error *error) {
    outcome = outcome ? outcome : json_object();
    afc_json_put(outcome, "status", status);
    afc_json_put(outcome, "failure", error->message);
    json_object_set_new(outcome, "blame", json_integer(error->status));
    return outcome;
}

json_t *afc_request_command(const afc_settings *request) {
    static const char *const internal[] = {"kind", "job", "stem", "plot", "require", NULL};
    json_t *command = json_pack("[s]", "afcbench");
    if (afc_settings_get(request, "job")) {
        afc_json_add_flag(command, "check", NULL);
    }
    for (const afc_setting *item = request->items; item < request->items + request->count; item++) {
        const char *parameter = afc_after_prefix(item->key, "set.");
        if (parameter) {
            char *pair = afc_format("%s=%s", parameter, item->value);
            afc_json_add_flag(command, "set", pair);
            afc_free(pair);
        } else if (!afc_key_is_known(item->key, internal)) {
            afc_json_add_flag(command, item->key, *item->value ? item->value : NULL);
        }
    }
    return command;
}
