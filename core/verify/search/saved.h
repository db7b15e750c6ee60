/* The file of a counterexample, which docs/checks.md describes. */
#ifndef AFC_VERIFY_SEARCH_SAVED_H
#define AFC_VERIFY_SEARCH_SAVED_H

#include "verify/search/specimen.h"

#include <jansson.h>

/* Owns all of it once read, and borrows all of it to be written. */
typedef struct afc_saved {
    const char *test;   /* the id */
    const char *plugin; /* as --plugin takes it */
    const char *detail;
    bool required; /* by --require */
    afc_specimen specimen;
} afc_saved;

/* The caller frees the text. */
char *afc_saved_write(const afc_saved *saved);

/* Fails as bad input. On failure there is nothing to free. */
bool afc_saved_read(const char *path, afc_saved *saved, afc_error *error);
void afc_saved_free(afc_saved *saved);

/* `points`, `cells` and `u`. */
json_t *afc_json_of_patch(const afc_specimen *specimen);

/* A plugin's texts need not be UTF-8. If one is not, all but its ASCII becomes '?'. */
json_t *afc_json_of_any_text(const char *text);

#endif
