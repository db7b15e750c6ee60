/* What was solved, in words. `problem` is an entry of the results' `problems`, or NULL in the
 * results of an earlier release. The caller frees each text. */
#ifndef AFC_REPORTS_MODEL_PROBLEM_H
#define AFC_REPORTS_MODEL_PROBLEM_H

#include "base/names.h"

#include <jansson.h>

const json_t *afc_problem_of(const json_t *results, const json_t *run);

/* The keys of the section [quantity NAME], or NULL. */
const json_t *afc_quantity_definition(const json_t *problem, const char *name);

/* Adds a sentence each for the equation, the parameters, the boundary, and any other data. */
void afc_explain_problem(afc_names *sentences, const json_t *problem, const json_t *parameters);

/* What a table's column means, or "" if it goes without saying. */
char *afc_explain_key(const json_t *problem, const char *key);

/* "from (4, -3) to (4, 3)", or "along NAME" if the cut line is not known. */
char *afc_explain_cut(const json_t *problem, const char *name);

/* "the DMP with symmetric patches; continuity", for an entry of `plugins`. */
char *afc_explain_claims(const json_t *plugin);

#endif
