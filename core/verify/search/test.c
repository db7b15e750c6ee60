#include "verify/search/test.h"

#include <stdarg.h>
#include <stdio.h>

bool afc_trial_begin(afc_trial *trial, const afc_test *test, const afc_check_request *request,
                     afc_specimen *specimen, afc_error *error) {
    *trial = (afc_trial){.request = request, .specimen = specimen};
    if (!afc_bench_create(specimen, &afc_plain_frame, &trial->bench, error)) {
        return false;
    }
    afc_error refusal;
    if (!afc_method_supports(request->method, specimen->mesh->cell_types, &refusal)) {
        afc_trial_refused(trial, &refusal);
    } else if (test->uses_scheme) {
        trial->scheme = afc_scheme_create(request->method, trial->bench.system, &refusal);
        if (!trial->scheme) {
            afc_trial_refused(trial, &refusal);
        }
    }
    return true;
}

void afc_trial_end(afc_trial *trial) {
    afc_scheme_free(trial->scheme);
    trial->scheme = NULL;
    afc_bench_free(&trial->bench);
}

afc_finding afc_trial_violated(afc_trial *trial, afc_place place, const char *format, ...) {
    trial->witness = (afc_witness){.place = place};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(trial->witness.text, sizeof trial->witness.text, format, arguments);
    va_end(arguments);
    return AFC_FINDING_VIOLATED;
}

afc_finding afc_trial_undecided(afc_trial *trial, const char *reason) {
    afc_trial_violated(trial, (afc_place){-1, -1}, "%.500s", reason);
    return AFC_FINDING_UNDECIDED;
}

afc_finding afc_trial_refused(afc_trial *trial, const afc_error *error) {
    trial->refused = true;
    return afc_trial_undecided(trial, error->message);
}

void afc_witness_add(afc_witness *witness, const char *name, double value) {
    for (int k = 0; k < AFC_MAX_WITNESS_NUMBERS; k++) {
        if (!witness->numbers[k].name) {
            witness->numbers[k].name = name;
            witness->numbers[k].value = value;
            return;
        }
    }
}

bool afc_is_required(const afc_check_request *request, afc_property property) {
    return property == AFC_PROPERTY_NONE || ((request->required >> property) & 1U);
}
