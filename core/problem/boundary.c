/* The [boundary] sections: reading them, and evaluating their data. */
#include "problem/internal.h"

#include "base/memory.h"

#include <float.h>
#include <string.h>

enum { MAX_PROJECTION_STEPS = 50 };

static afc_boundary_section *add_section(afc_problem *problem, const char *name, int line) {
    afc_boundary_section *section = &problem->sections[problem->n_sections++];
    *section = (afc_boundary_section){
        .name = name,
        .line = line,
        .is_dirichlet = true,
        .where = AFC_ABSENT_FORMULA,
        .curve = AFC_ABSENT_FORMULA,
    };
    return section;
}

static bool take_exact(afc_problem_reader *reader, afc_boundary_section *section) {
    if (reader->exact == AFC_NO_TERM) {
        return AFC_INI_FAIL(reader->problem->file, section->line, reader->error,
                            "the section needs a value for 'dirichlet' or 'neumann', as "
                            "[equation] has no 'exact'");
    }
    section->from_exact = true;
    return afc_formula_compile(reader, "exact", reader->problem->fields[AFC_FIELD_EXACT].line,
                               &reader->exact, 1, &section->value);
}

/* Leaves the formula as it is if the entry is NULL. */
static bool read_formula(afc_problem_reader *reader, const afc_ini_entry *entry, bool with_gradient,
                         afc_formula *formula) {
    afc_term jet[4];
    if (!entry) {
        return true;
    }
    if (!afc_read_term(reader, entry, entry->value, &jet[0])) {
        return false;
    }
    if (with_gradient) {
        afc_jet_of(&reader->scope.terms, jet[0], jet);
    }
    return afc_formula_compile(reader, entry->key, entry->line, jet, with_gradient ? 4 : 1,
                               formula);
}

static bool names_exact(const afc_problem_reader *reader, const afc_ini_entry *entry) {
    return strcasecmp(entry->value, "exact") == 0 && !afc_scope_find(&reader->scope, "exact");
}

static bool read_section(afc_problem_reader *reader, const afc_ini_section *written) {
    static const char *const KEYS[] = {"dirichlet", "neumann", "where", "curve", NULL};
    const afc_ini *file = reader->problem->file;
    const afc_ini_entry *dirichlet = afc_ini_find(written, "dirichlet");
    const afc_ini_entry *neumann = afc_ini_find(written, "neumann");
    if (reader->problem->n_sections == AFC_MAX_BOUNDARY_SECTIONS) {
        return AFC_INI_FAIL(file, written->line, reader->error,
                            "more than the limit of %d boundary sections",
                            AFC_MAX_BOUNDARY_SECTIONS);
    }
    if (dirichlet && neumann) {
        return AFC_INI_FAIL(file, neumann->line, reader->error,
                            "a section takes 'dirichlet' or 'neumann', not both");
    }
    afc_boundary_section *section = add_section(reader->problem, written->name, written->line);
    section->is_dirichlet = !neumann;
    if (!afc_ini_check_keys(file, written, KEYS, reader->error) ||
        !read_formula(reader, afc_ini_find(written, "where"), false, &section->where) ||
        !read_formula(reader, afc_ini_find(written, "curve"), true, &section->curve)) {
        return false;
    }
    if (section->where.traits & AFC_FIELD_USES_TIME) {
        return AFC_INI_FAIL(file, section->where.line, reader->error,
                            "where uses t, but the parts of the boundary cannot change in time");
    }
    if (neumann && names_exact(reader, neumann)) {
        return AFC_INI_FAIL(file, neumann->line, reader->error,
                            "only 'dirichlet' can be 'exact'; write out the flux D grad u . n");
    }
    if (!neumann && (!dirichlet || names_exact(reader, dirichlet))) {
        return take_exact(reader, section);
    }
    return read_formula(reader, neumann ? neumann : dirichlet, false, &section->value);
}

/* Without diffusion only the inflow needs data, and the review warns if it has none. */
static bool add_default_section(afc_problem_reader *reader) {
    afc_problem *problem = reader->problem;
    const afc_formula *diffusion = &problem->fields[AFC_FIELD_DIFFUSION];
    if (reader->exact != AFC_NO_TERM) {
        return take_exact(reader, add_section(problem, "", problem->fields[AFC_FIELD_EXACT].line));
    }
    if (diffusion->traits) {
        return true;
    }
    afc_boundary_section *section = add_section(problem, "", diffusion->line);
    section->is_dirichlet = false;
    return afc_formula_compile(reader, "neumann", section->line, &(afc_term){AFC_ZERO}, 1,
                               &section->value);
}

bool afc_read_boundary(afc_problem_reader *reader) {
    afc_problem *problem = reader->problem;
    const afc_ini *file = problem->file;
    const afc_boundary_section *rest = NULL;
    problem->sections = AFC_NEW(afc_boundary_section, file->n_sections + 1);
    for (size_t s = 0; s < file->n_sections; s++) {
        if (strcmp(file->sections[s].kind, "boundary") != 0) {
            continue;
        }
        if (!read_section(reader, &file->sections[s])) {
            return false;
        }
        const afc_boundary_section *section = &problem->sections[problem->n_sections - 1];
        if (afc_takes_the_rest(section) && rest) {
            return AFC_INI_FAIL(file, section->line, reader->error,
                                "[boundary] was already given on line %d", rest->line);
        }
        rest = afc_takes_the_rest(section) ? section : rest;
    }
    return rest || add_default_section(reader);
}

int32_t afc_problem_boundary_count(const afc_problem *problem) { return problem->n_sections; }

bool afc_problem_is_dirichlet(const afc_problem *problem, int32_t section) {
    return problem->sections[section].is_dirichlet;
}

uint32_t afc_problem_boundary_traits(const afc_problem *problem, int32_t section) {
    return problem->sections[section].value.traits;
}

bool afc_problem_boundary_values(const afc_problem *problem, int32_t section,
                                 const afc_points *points, double *values, afc_error *error) {
    return afc_formula_evaluate(problem, &problem->sections[section].value, points, values, error);
}

/* Newton's method along the gradient of the level set. */
bool afc_problem_project(const afc_problem *problem, int32_t section, afc_vector *point,
                         afc_error *error) {
    const afc_formula *curve = &problem->sections[section].curve;
    if (!afc_formula_exists(curve)) {
        return true;
    }
    const int32_t dim = problem->needs_3d.entry || point->z != 0 ? 3 : 2;
    afc_vector x = *point;
    for (int k = 0; k < MAX_PROJECTION_STEPS; k++) {
        double jet[4];
        if (!afc_program_run(&curve->program, 1, &x, 0, NULL, jet)) {
            break;
        }
        const double slope = hypot(hypot(jet[1], jet[2]), jet[3]);
        const double distance = jet[0] == 0 ? 0 : jet[0] / slope;
        if (distance != 0) {
            x = afc_sub(x, afc_scale(distance / slope, (afc_vector){jet[1], jet[2], jet[3]}));
        }
        /* Convergence is quadratic, so after so small a step only round-off is left. */
        const double moved = afc_length(afc_sub(x, *point));
        if (isfinite(moved) && fabs(distance) <= 1e-9 * moved + 16 * DBL_EPSILON * afc_length(x)) {
            *point = x;
            return true;
        }
    }
    return AFC_INI_FAIL(problem->file, curve->line, error,
                        "found no zero of curve near the boundary point %s",
                        afc_place_of(&(afc_points){.dim = dim, .x = point}, 0, 0).text);
}
