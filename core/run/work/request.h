/* What passes between the program and a worker.
 *
 * A request spells a case as text, so that it can be compared, checksummed and sent to another
 * machine. Its keys are the names of the flags, "set.NAME" for parameters, and "kind", "job",
 * "stem", "plot" and "threads". A flag without a value is present or absent.
 *
 * An outcome is a JSON object with `runs`, `checks` and `warnings`, or a `plugin`. A case that did
 * not finish also has the `status` and `failure` of a run, and the `blame`, an afc_status. */
#ifndef AFC_RUN_WORK_REQUEST_H
#define AFC_RUN_WORK_REQUEST_H

#include "run/case.h"

/* The values of "kind", in the order of afc_case_kind. */
extern const char *const afc_case_kinds[];

void afc_request_put_integer(afc_settings *request, const char *key, int64_t value);
void afc_request_put_real(afc_settings *request, const char *key, double value);
/* 0 if the key is absent. */
double afc_request_number(const afc_settings *request, const char *key);

/* The case borrows from the request and from `parameters`, which is filled. */
afc_case afc_case_of(const afc_settings *request, afc_settings *parameters);

/* The keys and values, each followed by a zero byte. The caller frees it. */
char *afc_request_pack(const afc_settings *request, size_t *size);
void afc_request_unpack(const char *bytes, size_t size, afc_settings *request);

/* Marks the outcome, or a new one if that is NULL, as not finished, and returns it. */
json_t *afc_outcome_fail(json_t *outcome, const char *status, const afc_error *error);

static inline bool afc_outcome_failed(const json_t *outcome) {
    return json_object_get(outcome, "failure") != NULL;
}

static inline afc_status afc_outcome_blame(const json_t *outcome) {
    return (afc_status)json_integer_value(json_object_get(outcome, "blame"));
}

/* The arguments that repeat the case. */
json_t *afc_request_command(const afc_settings *request);

/* Loads the plugin and does the case, in this process. A description needs no folder. */
json_t *afc_execute(const afc_settings *request, afc_folder *folder);

#endif
