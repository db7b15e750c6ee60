/* Reading result records. Nothing here trusts a key to be present or of the right type. */
#ifndef AFC_REPORTS_RECORDS_H
#define AFC_REPORTS_RECORDS_H

#include "base/names.h"

#include <jansson.h>
#include <stdbool.h>

/* A loop over a JSON array, or over nothing if it is none. */
#define AFC_EACH(item, array)                                                                      \
    for (size_t item##_index = 0; item##_index < json_array_size(array); item##_index++)           \
        for (const json_t *(item) = json_array_get(array, item##_index); (item); (item) = NULL)

/* A loop over the keys of a JSON object. */
#define AFC_EACH_KEY(key, object)                                                                  \
    for (const char *(key) = json_object_iter_key(json_object_iter((json_t *)(object))); (key);    \
         (key) = json_object_iter_key(                                                             \
             json_object_iter_next((json_t *)(object), json_object_key_to_iter(key))))

/* "" and NaN stand for what is absent. */
const char *afc_json_text(const json_t *value);
double afc_json_number(const json_t *value);
const char *afc_text_at(const json_t *object, const char *key);
double afc_number_at(const json_t *object, const char *key);
bool afc_text_is(const json_t *object, const char *key, const char *text);
bool afc_json_lists(const json_t *array, const char *text);
const json_t *afc_json_last(const json_t *array);

/* `words` ends with NULL. */
bool afc_is_among(const char *word, const char *const *words);

/* Adds the text unless it is empty or there already, and frees it. */
void afc_names_take(afc_names *names, char *text);

/* Adds the distinct warnings of the results and of their runs. */
void afc_list_warnings(const json_t *results, afc_names *warnings);

bool afc_shown_passed(const json_t *results);

/* Appends the item to the object's array of that key, which is made if it is new. */
void afc_json_file_under(json_t *object, const char *key, const json_t *item);

/* Whether the entry of `plugins` stands for another program, which claims nothing. */
bool afc_is_external(const json_t *plugin);

/* With options. `record` is a run or a check. */
const char *afc_shown_plugin(const json_t *record);
const char *afc_shown_mesh(const json_t *run);

/* The value that a table column names. */
double afc_shown_value(const json_t *run, const char *key);
double afc_shown_reference(const json_t *run, const char *key);
/* NaN unless the run converged. */
double afc_shown_order(const json_t *run, const char *key);
bool afc_key_is_error(const char *key);
bool afc_shown_exact(const json_t *run, const char *key);

/* What was found of the maximum principle: `dmp`, or in time `bounds`. NULL if nothing was. */
const json_t *afc_shown_principle(const json_t *run);

bool afc_shown_ok(const json_t *run);
bool afc_shown_adaptive(const json_t *run);
/* Whether the run counts against the verdict. */
bool afc_shown_failing(const json_t *run);
/* Whether a check counts against the verdict. An unknown status does. */
bool afc_check_failing(const json_t *check);
/* "not converged", "crashed" and so on; "" for a run that is ok. */
const char *afc_shown_status(const json_t *run);

/* "SERIES, ne = 16" and "dmp (SCOPE)". The caller frees them. */
char *afc_shown_run_name(const json_t *run);
char *afc_shown_check_name(const json_t *check);

/* A text, number or flag as text. The caller frees it. */
char *afc_shown_scalar(const json_t *value);

/* "eps=1e-8, b=2" for an object of texts or numbers. The caller frees it. */
char *afc_shown_pairs(const json_t *object);

/* An array of {label, runs}: the series of a table that have runs. The caller owns it. */
json_t *afc_table_series(const json_t *results, const json_t *table);

const json_t *afc_finest_run(const json_t *series);

/* Whether `value` gives a number for some run of these series. */
bool afc_any_run_has(const json_t *all_series, double (*value)(const json_t *, const char *),
                     const char *key);

/* The value that a column should approach in a series: the table's target, or else a reference
 * value that all levels share. NaN if there is none. */
double afc_series_target(const json_t *table, const json_t *series, const char *key);

#endif
