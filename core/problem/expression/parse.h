/* From text to terms. */
#ifndef AFC_PROBLEM_EXPRESSION_PARSE_H
#define AFC_PROBLEM_EXPRESSION_PARSE_H

#include "problem/expression/lexer.h"
#include "problem/expression/terms.h"

enum { AFC_MAX_NESTING = 256, AFC_UNKNOWN_NAME = AFC_NO_TERM - 1 };

/* Gives meaning to the names other than x, y, z, t, u and pi. `depth` is the nesting so far, to be
 * passed on if the name's own text is parsed. Returns AFC_NO_TERM on failure, or, with the error
 * set too, AFC_UNKNOWN_NAME, which the parser may still know as a constant of another language. */
typedef struct afc_resolver {
    afc_term (*resolve)(void *data, const char *name, int depth, afc_error *error);
    void *data;
} afc_resolver;

/* Returns AFC_NO_TERM on failure. */
afc_term afc_term_parse(afc_terms *terms, const char *text, afc_resolver resolver, int depth,
                        afc_error *error);

/* A formula of the program's own, in the arguments a, b and c. */
afc_term afc_term_formula(afc_terms *terms, const char *formula, const afc_term arguments[3]);

/* Fails if the pool has passed its limits. */
bool afc_terms_fit(const afc_terms *terms, afc_error *error);

/* Whether an expression could use the name for a parameter. */
bool afc_is_free_name(const char *name);

#endif
