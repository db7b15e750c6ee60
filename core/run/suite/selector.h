/* How gates and reference rows say which series they are for. */
#ifndef AFC_RUN_SUITE_SELECTOR_H
#define AFC_RUN_SUITE_SELECTOR_H

#include "run/suite/study.h"

typedef enum afc_aspect {
    AFC_ASPECT_STUDY,
    AFC_ASPECT_PROBLEM,
    AFC_ASPECT_MESH,
    AFC_ASPECT_PLUGIN,
    AFC_ASPECTS,
} afc_aspect;

/* "study", ... and "studies", ..., each ending with NULL. */
extern const char *const afc_aspect_names[];
extern const char *const afc_aspect_plurals[];

/* What a series is called. All of it is borrowed. */
typedef struct afc_identity {
    const char *labels[AFC_ASPECTS]; /* one that is not known yet is NULL, and matches all */
    const char *plugin_alias; /* from the plugin's file name, which may differ from its own */
    const afc_settings *parameters;
    const afc_settings *given; /* these include the options, which are no parameters */
} afc_identity;

/* Starts as {0}, which selects everything. */
typedef struct afc_selector {
    afc_names patterns[AFC_ASPECTS];
    afc_sweeps parameters;
} afc_selector;

/* Whether one pattern, in which * stands for any text, matches that aspect. */
bool afc_pattern_matches(const char *pattern, afc_aspect aspect, const afc_identity *identity);
bool afc_selects(const afc_selector *selector, const afc_identity *identity);
void afc_selector_free(afc_selector *selector);

/* What follows `prefix`, in any letter case, in `key`; NULL if that is nothing. */
const char *afc_after_prefix(const char *key, const char *prefix);

#endif
