/* Compiling and evaluating the functions that a problem file defines. */
#include "problem/internal.h"

#include "problem/expression/derivative.h"
#include "problem/expression/parse.h"

#include <stdio.h>
#include <string.h>

/* Bounds the memory of many formulas that share one large parameter. */
enum { MAX_INSTRUCTIONS = 3 * AFC_MAX_TERMS };

void afc_note_dimension(afc_problem *problem, int32_t dim, const afc_ini_entry *entry,
                        const char *reason) {
    afc_dimension_clue *clue = dim == 2 ? &problem->needs_2d : &problem->needs_3d;
    if (!clue->entry) {
        *clue = (afc_dimension_clue){entry, reason};
    }
}

bool afc_read_term(afc_problem_reader *reader, const afc_ini_entry *entry, const char *text,
                   afc_term *term) {
    *term = afc_scope_parse(&reader->scope, text, entry, reader->error);
    if (*term == AFC_NO_TERM) {
        return false;
    }
    const uint32_t uses = reader->scope.terms.nodes[*term].uses;
    if (uses & AFC_USES_Z) {
        afc_note_dimension(reader->problem, 3, entry, "uses z");
    }
    if ((uses & AFC_USES_U) && strcmp(entry->key, "convection") != 0) {
        return AFC_INI_FAIL(reader->problem->file, entry->line, reader->error,
                            "%s uses u, which only the convection may", entry->key);
    }
    return true;
}

void afc_jet_of(afc_terms *terms, afc_term term, afc_term jet[4]) {
    jet[0] = term;
    for (afc_term axis = AFC_X; axis <= AFC_Z; axis++) {
        jet[1 + axis] = afc_term_derivative(terms, term, axis);
    }
}

static uint32_t traits_of(const afc_terms *terms, afc_term term) {
    const uint32_t uses = terms->nodes[term].uses;
    return (term != AFC_ZERO ? AFC_FIELD_NONZERO : 0U) |
           (uses & AFC_USES_SPACE ? AFC_FIELD_USES_SPACE : 0U) |
           (uses & AFC_USES_T ? AFC_FIELD_USES_TIME : 0U) |
           (uses & AFC_USES_U ? AFC_FIELD_USES_SOLUTION : 0U);
}

static const char *fault_of(double value) { return isnan(value) ? "undefined" : "infinite"; }

bool afc_formula_compile(afc_problem_reader *reader, const char *what, int line,
                         const afc_term *components, int32_t count, afc_formula *formula) {
    afc_terms *terms = &reader->scope.terms;
    const afc_ini *file = reader->problem->file;
    *formula = (afc_formula){.what = what, .line = line};
    terms->too_large = terms->too_large || reader->n_instructions > MAX_INSTRUCTIONS;
    if (!afc_terms_fit(terms, reader->error)) {
        return afc_ini_blame(file, line, reader->error);
    }
    for (int32_t c = 0; c < count; c++) {
        const afc_term_node *node = &terms->nodes[components[c]];
        if (node->op == AFC_OP_CONSTANT && !isfinite(node->value)) {
            return AFC_INI_FAIL(file, line, reader->error, "%s is not finite: it is %s everywhere",
                                what, fault_of(node->value));
        }
        formula->traits |= traits_of(terms, components[c]);
        if (formula->degree >= 0 && (node->degree < 0 || node->degree > formula->degree)) {
            formula->degree = node->degree;
        }
    }
    formula->program = afc_program_compile(terms, components, count);
    reader->n_instructions += formula->program.n_instructions;
    return true;
}

afc_place afc_place_of(const afc_points *points, int32_t p, uint32_t traits) {
    afc_place place;
    const afc_vector x = points->x[p];
    char *end = place.text;
    end += points->dim == 3 ? sprintf(end, "(x, y, z) = (%g, %g, %g)", x.x, x.y, x.z)
                            : sprintf(end, "(x, y) = (%g, %g)", x.x, x.y);
    if (traits & AFC_FIELD_USES_TIME) {
        end += sprintf(end, ", t = %g", points->t);
    }
    if ((traits & AFC_FIELD_USES_SOLUTION) && points->u) {
        sprintf(end, ", u = %g", points->u[p]);
    }
    return place;
}

bool afc_formula_evaluate(const afc_problem *problem, const afc_formula *formula,
                          const afc_points *points, double *values, afc_error *error) {
    if (afc_program_run(&formula->program, points->count, points->x, points->t, points->u,
                        values)) {
        return true;
    }
    size_t k = 0;
    while (isfinite(values[k])) {
        k++;
    }
    const int32_t p = (int32_t)(k % (size_t)points->count);
    return AFC_INI_FAIL(problem->file, formula->line, error, "%s is not finite: it is %s at %s",
                        formula->what, fault_of(values[k]),
                        afc_place_of(points, p, formula->traits).text);
}

/* By its principal minors, which may be negative by round-off if the tensor is singular. */
static bool is_semidefinite(const double *entries, size_t stride) {
    const double ROUND_OFF = 1e-14;
    double largest = 0;
    for (size_t c = 0; c < 6; c++) {
        largest = fabs(entries[c * stride]) > largest ? fabs(entries[c * stride]) : largest;
    }
    if (largest == 0) {
        return true;
    }
    const double xx = entries[0] / largest;
    const double xy = entries[stride] / largest;
    const double yy = entries[2 * stride] / largest;
    const double xz = entries[3 * stride] / largest;
    const double yz = entries[4 * stride] / largest;
    const double zz = entries[5 * stride] / largest;
    const double determinant =
        xx * (yy * zz - yz * yz) - xy * (xy * zz - yz * xz) + xz * (xy * yz - yy * xz);
    return xx >= -ROUND_OFF && yy >= -ROUND_OFF && zz >= -ROUND_OFF &&
           xx * yy - xy * xy >= -ROUND_OFF && xx * zz - xz * xz >= -ROUND_OFF &&
           yy * zz - yz * yz >= -ROUND_OFF && determinant >= -ROUND_OFF;
}

static bool check_sign(const afc_problem *problem, afc_field field, const afc_points *points,
                       const double *values, afc_error *error) {
    const afc_formula *formula = &problem->fields[field];
    const bool varies = formula->traits & AFC_FIELD_USES_SPACE;
    const bool is_tensor = field == AFC_FIELD_DIFFUSION && problem->info.tensor_diffusion;
    for (int32_t p = 0; p < points->count && (varies || p == 0); p++) {
        if (is_tensor ? is_semidefinite(values + p, (size_t)points->count) : values[p] >= 0) {
            continue;
        }
        const afc_place place = afc_place_of(points, p, formula->traits);
        const bool is_local = formula->traits & ~(uint32_t)AFC_FIELD_NONZERO;
        const char *where = is_local ? place.text : "every point";
        return is_tensor
                   ? AFC_INI_FAIL(problem->file, formula->line, error,
                                  "the diffusion tensor has a negative eigenvalue at %s", where)
                   : AFC_INI_FAIL(problem->file, formula->line, error,
                                  "%s is negative: it is %g at %s", formula->what, values[p],
                                  where);
    }
    return true;
}

bool afc_problem_evaluate(const afc_problem *problem, afc_field field, const afc_points *points,
                          double *values, afc_error *error) {
    const afc_formula *formula = &problem->fields[field];
    if (!afc_formula_exists(formula)) {
        return AFC_FAIL(error, AFC_BAD_INPUT, "%s: [equation] lacks '%s', which is needed here",
                        problem->file->path, field == AFC_FIELD_INITIAL ? "initial" : "exact");
    }
    return afc_formula_evaluate(problem, formula, points, values, error) &&
           ((field != AFC_FIELD_DIFFUSION && field != AFC_FIELD_SIGMA) ||
            check_sign(problem, field, points, values, error));
}

uint32_t afc_problem_field_traits(const afc_problem *problem, afc_field field) {
    return problem->fields[field].traits;
}

int32_t afc_problem_field_degree(const afc_problem *problem, afc_field field) {
    return problem->fields[field].degree;
}
