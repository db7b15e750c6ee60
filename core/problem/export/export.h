/* A problem as source code for another finite element program. */
#ifndef AFC_PROBLEM_EXPORT_EXPORT_H
#define AFC_PROBLEM_EXPORT_EXPORT_H

#include "problem/problem.h"

#include <stdio.h>

/* `language` is c, python, ufl or freefem. On failure nothing has been written. */
bool afc_problem_export(const afc_problem *problem, const char *language, FILE *out,
                        afc_error *error);

#endif
