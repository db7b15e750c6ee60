/* KEY=VALUE pairs, and choices of the form NAME:KEY=VALUE:KEY=VALUE. */
#ifndef AFC_BASE_SETTINGS_H
#define AFC_BASE_SETTINGS_H

#include "base/error.h"

#include <stddef.h>

typedef struct afc_setting {
    char *key;
    char *value;
} afc_setting;

/* Owns its strings. Starts as {0}. */
typedef struct afc_settings {
    afc_setting *items;
    size_t count;
    size_t capacity;
} afc_settings;

/* Replaces the value if the key is there. */
void afc_settings_put(afc_settings *settings, const char *key, const char *value);
void afc_settings_put_all(afc_settings *settings, const afc_settings *from);
/* Adds "KEY=VALUE". */
bool afc_settings_parse(afc_settings *settings, const char *pair, afc_error *error);
/* NULL if the key is absent. */
const char *afc_settings_get(const afc_settings *settings, const char *key);
void afc_settings_free(afc_settings *settings);

typedef struct afc_choice {
    char *name;
    afc_settings options;
} afc_choice;

/* The name ends at the first colon after the last slash, so a folder's name may hold colons. */
bool afc_choice_parse(const char *text, afc_choice *choice, afc_error *error);
void afc_choice_free(afc_choice *choice);

#endif
