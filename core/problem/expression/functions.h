/* The functions that expressions can call. */
#ifndef AFC_PROBLEM_EXPRESSION_FUNCTIONS_H
#define AFC_PROBLEM_EXPRESSION_FUNCTIONS_H

#include <stdbool.h>

/* Formulas are written in the language itself, with the arguments a, b and c. */
typedef struct afc_function {
    const char *name;
    int arity;
    double (*call)(double); /* NULL if it is defined by its formula, or is atan2 */
    const char *formula;    /* with `call` its derivative, where b is its value; else itself */
    bool folds;             /* takes further arguments, as min(a, b, c) does */
} afc_function;

/* Ends with a NULL name. */
extern const afc_function AFC_FUNCTIONS[];

#endif
