/* Runs the property checks of `afcbench --check` on one plugin, seed by seed, up to the first that
 * fails. Prints "SEED pass" or "SEED fail CHECK: DETAIL" for each.
 *
 *     first-failure PLUGIN FIRST_SEED LAST_SEED [EFFORT]
 */
#include "base/memory.h"
#include "base/number.h"
#include "base/system.h"
#include "base/threads.h"
#include "reports/records.h"
#include "search/checks.h"
#include "search/conditions.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static bool has_claim(const afc_method *method, afc_property property) {
    AFC_EACH_CLAIM(claim, method, property) { return true; }
    return false;
}

static bool fails(const afc_check_options *options, const char *name) {
    afc_error error;
    const afc_property property = afc_property_parse(name, &error);
    if ((property != AFC_PROPERTY_NONE && !has_claim(options->method, property)) ||
        strcmp(name, "uniqueness") == 0) {
        return false; /* a violation would be an xfail */
    }
    json_t *checks = json_array();
    const char *detail = afc_check_run(options, name, checks, &error) ? NULL : error.message;
    AFC_EACH (check, checks) {
        detail = !detail && afc_check_failing(check) ? afc_text_at(check, "detail") : detail;
    }
    if (detail) {
        printf("%" PRIu64 " fail %s: %s\n", options->seed, name, detail);
    }
    json_decref(checks);
    return detail != NULL;
}

/* The check that failed on one seed comes first on the next. */
static void run_seeds(afc_check_options options, uint64_t last_seed) {
    afc_names names = {0};
    afc_check_names(&names);
    for (size_t first = 0; options.seed <= last_seed; options.seed++) {
        size_t k = 0;
        while (k < names.count && !fails(&options, names.items[(first + k) % names.count])) {
            k++;
        }
        if (k == names.count) {
            printf("%" PRIu64 " pass\n", options.seed);
        }
        first += k;
        fflush(stdout);
    }
    afc_names_free(&names);
}

int main(int argc, char **argv) {
    afc_error error;
    afc_error_set(&error, AFC_BAD_INPUT, "give PLUGIN FIRST_SEED LAST_SEED [EFFORT]");
    int64_t numbers[3] = {[2] = 1};
    bool ok = argc == 4 || argc == 5;
    for (int k = 2; ok && k < argc; k++) {
        ok = afc_parse_integer(argv[k], "an argument", 0, INT32_MAX, &numbers[k - 2], &error);
    }
    afc_method *method = ok ? afc_method_load(argv[1], &error) : NULL;
    if (!method) {
        fprintf(stderr, "first-failure: %s\n", error.message);
        return 2;
    }
    afc_set_threads(1);
    afc_keep_freed_memory(true);
    run_seeds((afc_check_options){.method = method,
                                  .seed = (uint64_t)numbers[0],
                                  .effort = (int32_t)numbers[2]},
              (uint64_t)numbers[1]);
    afc_method_free(method);
    return 0;
}
