/* The functions that expressions can call. */
#ifndef AFC_PROBLEM_EXPRESSION_FUNCTIONS_H
#define AFC_PROBLEM_EXPRESSION_FUNCTIONS_H

#include "base/error.h"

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

/* Ignores letter case. NULL if there is none. */
const afc_builtin *afc_builtin_named(const char *name, afc_error *error);

#endif
