#include "problem/function.h"

#include "base/memory.h"
#include "problem/internal.h"

struct afc_function {
    const afc_problem *problem;
    afc_formula formula;
};

afc_function *afc_function_create(const afc_problem *problem, const afc_ini_entry *entry,
                                  afc_error *error) {
    afc_problem scratch = *problem; /* reading notes the dimension, and the problem is immutable */
    afc_problem_reader reader = {.problem = &scratch, .exact = AFC_NO_TERM, .error = error};
    afc_scope_init(&reader.scope, problem->file, &problem->parameters, NULL);
    reader.scope.fields = &problem->file_fields;
    afc_function function = {.problem = problem};
    const bool ok = afc_read_formula(&reader, entry, &function.formula);
    afc_scope_free(&reader.scope);
    return ok ? AFC_COPY(afc_function, &function, 1) : NULL;
}

void afc_function_free(afc_function *function) {
    if (function) {
        afc_program_free(&function->formula.program);
        afc_free(function);
    }
}

bool afc_function_evaluate(const afc_function *function, const afc_points *points, double *values,
                           afc_error *error) {
    return afc_formula_evaluate(function->problem, &function->formula, points, values, error);
}

bool afc_function_select(const afc_function *function, const afc_mesh *mesh, double time,
                         double *holds, afc_error *error) {
    return afc_formula_select_nodes(function->problem, &function->formula, mesh, time, holds,
                                    error);
}
