/* Conveniences for writing the records of docs/results.md. */
#ifndef AFC_RUN_JSON_H
#define AFC_RUN_JSON_H

#include "base/names.h"
#include "base/settings.h"
#include "reports/records.h"

#include <jansson.h>

/* A string in which each byte that is not UTF-8 has become '?'. */
json_t *afc_json_string(const char *text);
json_t *afc_json_of_names(const afc_names *names);
json_t *afc_json_of_settings(const afc_settings *settings);

/* Sets nothing if `text` is NULL. */
void afc_json_put(json_t *object, const char *key, const char *text);
/* The member of that name, made an empty object or array if there is none. Borrowed. */
json_t *afc_json_object_at(json_t *object, const char *key);
json_t *afc_json_array_at(json_t *object, const char *key);

void afc_json_format(json_t *object, const char *key, const char *format, ...) AFC_PRINTF(3);
bool afc_flag_at(const json_t *object, const char *key);

/* Appends "--FLAG=VALUE", or "--FLAG" if `value` is NULL, to an array of arguments. */
void afc_json_add_flag(json_t *command, const char *flag, const char *value);

#endif
