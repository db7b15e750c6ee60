/* Systems and solutions for tests, from a problem's name or text. Any error fails the test. */
#ifndef AFC_TESTS_DISCRETE_H
#define AFC_TESTS_DISCRETE_H

#include "fem/norms.h"
#include "solve/steady/steady.h"

typedef struct discrete {
    afc_problem *problem;
    afc_mesh *mesh;
    afc_method *method;
    afc_solution solution; /* only `system` is set before solving */
} discrete;

/* `problem` is a built-in problem's name, or the text of a file. `setting` is KEY=VALUE or NULL. */
discrete discrete_open(const char *problem, const char *setting, const char *mesh, int32_t ne);
const afc_system *discrete_assemble(discrete *d, afc_numbering numbering);
bool discrete_try(discrete *d, const char *plugin, afc_solver_options options, afc_error *error);
/* Also fails the test unless the solve converges. */
void discrete_solve(discrete *d, const char *plugin, afc_solver_options options);
afc_errors discrete_errors(const discrete *d);
double discrete_residual_norm(const discrete *d);
void discrete_free(discrete *d);

#endif
