/* A function of the point, from a section of a problem file that another module reads. */
#ifndef AFC_PROBLEM_FUNCTION_H
#define AFC_PROBLEM_FUNCTION_H

#include "problem/problem.h"

typedef struct afc_function afc_function;

/* The entry's value is an expression in the parameters, x, y, z and t. The problem must outlive the
 * result. */
afc_function *afc_function_create(const afc_problem *problem, const afc_ini_entry *entry,
                                  afc_error *error);
void afc_function_free(afc_function *function);

/* Fails, naming the line and the point, on a value that is not finite. */
bool afc_function_evaluate(const afc_function *function, const afc_points *points, double *values,
                           afc_error *error);

/* The function as a condition at each node. `==`, `<=` and `>=` allow for round-off. */
bool afc_function_select(const afc_function *function, const afc_mesh *mesh, double time,
                         double *holds, afc_error *error);

#endif
