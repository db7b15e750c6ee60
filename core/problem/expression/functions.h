/* The functions that expressions can call. */
#ifndef AFC_PROBLEM_EXPRESSION_FUNCTIONS_H
#define AFC_PROBLEM_EXPRESSION_FUNCTIONS_H

#include "base/error.h"

#include <stddef.h>

/* Formulas are written in the language itself, with the arguments a, b and c. */
typedef struct afc_builtin {
    const char *name;
    double (*call)(double); /* NULL if it is defined by its formula, or is atan2 */
    const char *formula;    /* with `call` its derivative, where b is its value; else itself */
    int arity;
    bool folds; /* takes further arguments, as min(a, b, c) does */
} afc_builtin;

/* Ends with a NULL name. */
extern const afc_builtin AFC_FUNCTIONS[];

/* The function of that name for `count` arguments, or NULL. Letter case is ignored, and the names
 * of other languages are known too. */
const afc_builtin *afc_builtin_named(const char *name, size_t count, afc_error *error);

/* SIZE_MAX for an unknown name. */
size_t afc_builtin_least_arity(const char *name);

#endif
