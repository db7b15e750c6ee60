/* The [equation] section, and what follows from it. */
#include "problem/internal.h"

#include "problem/expression/derivative.h"
#include "problem/expression/parse.h"

#include <string.h>

typedef struct equation {
    afc_problem_reader *reader;
    afc_terms *terms;
    const afc_ini_section *section;
    afc_term diffusion[3][3];
    afc_term convection[3];
    afc_term reaction;
} equation;

static int line_of(const equation *e, const char *key) {
    const afc_ini_entry *entry = afc_ini_find(e->section, key);
    return entry ? entry->line : e->section->line;
}

static bool compile_field(const equation *e, afc_field field, const char *key,
                          const afc_term *components, int32_t count) {
    return afc_formula_compile(e->reader, key, line_of(e, key), components, count,
                               &e->reader->problem->fields[field]);
}

/* `*term` holds the default, which may be AFC_NO_TERM. */
static bool read_scalar(const equation *e, afc_field field, const char *key, afc_term *term) {
    const afc_ini_entry *entry = afc_ini_find(e->section, key);
    if (entry && !afc_read_term(e->reader, entry, entry->value, term)) {
        return false;
    }
    return *term == AFC_NO_TERM || compile_field(e, field, key, term, 1);
}

/* In "0,5, 1" the commas differ, so the first is hardly a separator. */
static bool mixes_commas(const char *value, const afc_names *parts) {
    bool tight = false;
    bool spaced = false;
    const char *at = value;
    for (size_t k = 0; k + 1 < parts->count; k++) {
        at = strchr(strstr(at, parts->items[k]) + strlen(parts->items[k]), ',') + 1;
        tight = tight || (at - value >= 2 && afc_decimal_comma(at - 2) == at - 1);
        spaced = spaced || *at == ' ' || *at == '\t';
    }
    return tight && spaced;
}

/* `allowed` has a bit per number of components. An absent key counts as the single value 0. */
static bool read_components(const equation *e, const char *key, unsigned allowed,
                            const char *expected, afc_term components[6], size_t *count) {
    const afc_ini_entry *entry = afc_ini_find(e->section, key);
    *count = 1;
    components[0] = AFC_ZERO;
    if (!entry || strcmp(entry->value, "0") == 0) {
        return true;
    }
    afc_names parts = {0};
    afc_ini_split(entry->value, &parts);
    *count = parts.count;
    bool ok = *count <= 6 && (allowed & 1U << *count) && !mixes_commas(entry->value, &parts);
    if (!ok) {
        ok = AFC_INI_FAIL(
            e->reader->problem->file, entry->line, e->reader->error, "%s needs %s, not '%.80s'%s",
            key, expected, entry->value,
            afc_decimal_comma(entry->value) ? "; write a decimal point, not a decimal comma" : "");
    }
    for (size_t c = 0; ok && c < *count; c++) {
        ok = afc_read_term(e->reader, entry, parts.items[c], &components[c]);
    }
    afc_names_free(&parts);
    return ok;
}

/* So that a wrong constant is found before there is a mesh. */
static bool check_constant(const afc_problem_reader *reader, afc_field field) {
    const afc_vector origin = {0, 0, 0};
    double values[6];
    return afc_problem_field_traits(reader->problem, field) != AFC_FIELD_NONZERO ||
           afc_problem_evaluate(reader->problem, field,
                                &(afc_points){.dim = 2, .count = 1, .x = &origin}, values,
                                reader->error);
}

static bool read_diffusion(equation *e) {
    afc_problem *problem = e->reader->problem;
    afc_term written[6];
    size_t count = 0;
    if (!read_components(e, "diffusion", 1U << 1 | 1U << 3 | 1U << 6,
                         "one value, or d11, d12, d22, or d11, d12, d13, d22, d23, d33", written,
                         &count)) {
        return false;
    }
    const int dim = count == 3 ? 2 : 3;
    const afc_term *next = written;
    afc_term(*d)[3] = e->diffusion;
    for (int i = 0; i < 3; i++) {
        for (int j = i; j < 3; j++) {
            const afc_term isotropic = i == j ? written[0] : AFC_ZERO;
            d[i][j] = d[j][i] = count == 1 ? isotropic : j < dim ? *next++ : AFC_ZERO;
        }
    }
    problem->info.tensor_diffusion = count > 1;
    if (count > 1) {
        afc_note_dimension(problem, dim, afc_ini_find(e->section, "diffusion"),
                           dim == 2 ? "is a 2 x 2 tensor" : "is a 3 x 3 tensor");
    }
    const afc_term stored[6] = {d[0][0], d[0][1], d[1][1], d[0][2], d[1][2], d[2][2]};
    return compile_field(e, AFC_FIELD_DIFFUSION, "diffusion", stored, count > 1 ? 6 : 1) &&
           check_constant(e->reader, AFC_FIELD_DIFFUSION);
}

static bool read_convection(equation *e) {
    afc_term written[6];
    size_t count = 0;
    if (!read_components(e, "convection", 1U << 2 | 1U << 3,
                         "two or three components, separated by commas", written, &count)) {
        return false;
    }
    for (size_t i = 0; i < 3; i++) {
        e->convection[i] = i < count ? written[i] : AFC_ZERO;
    }
    if (count > 1) {
        afc_note_dimension(e->reader->problem, (int32_t)count,
                           afc_ini_find(e->section, "convection"),
                           count == 2 ? "has 2 components" : "has 3 components");
    }
    return compile_field(e, AFC_FIELD_CONVECTION, "convection", e->convection, 3);
}

static afc_term formula(const equation *e, const char *text, afc_term a, afc_term b, afc_term c) {
    return afc_term_formula(e->terms, text, (afc_term[3]){a, b, c});
}

/* The divergence of a convection that uses u is not known beforehand, and is left out. */
static afc_term default_sigma(const equation *e) {
    const uint32_t traits = afc_problem_field_traits(e->reader->problem, AFC_FIELD_CONVECTION);
    afc_term divergence = AFC_ZERO;
    for (afc_term i = AFC_X; i <= AFC_Z && !(traits & AFC_FIELD_USES_SOLUTION); i++) {
        divergence = afc_term_binary(e->terms, AFC_OP_ADD, divergence,
                                     afc_term_derivative(e->terms, e->convection[i], i));
    }
    const bool is_group = e->reader->problem->info.group_formulation;
    return formula(e, is_group ? "max(0, a + b / 2)" : "max(0, a - b / 2)", e->reaction, divergence,
                   AFC_ZERO);
}

/* balance[0] sums the terms of the equation, and balance[1] their magnitudes. */
static void add_term(const equation *e, afc_term balance[2], afc_term factor, afc_term term) {
    balance[0] = formula(e, "a + b * c", balance[0], factor, term);
    balance[1] = formula(e, "a + abs(b * c)", balance[1], factor, term);
}

/* u_t - div(D grad u) + b . grad u + c u, for the u whose jet is given. The group formulation
 * has div(b u) in place of b . grad u. */
static void apply_operator(const equation *e, const afc_term jet[4], afc_term balance[2]) {
    afc_terms *terms = e->terms;
    const afc_term u = jet[0];
    const afc_term *gradient = jet + 1;
    balance[0] = balance[1] = AFC_ZERO;
    for (afc_term i = AFC_X; i <= AFC_Z; i++) {
        for (afc_term j = AFC_X; j <= AFC_Z; j++) {
            if (e->diffusion[i][j] != AFC_ZERO) {
                const afc_term d = afc_term_negate(terms, e->diffusion[i][j]);
                add_term(e, balance, d, afc_term_derivative(terms, gradient[j], i));
                add_term(e, balance, afc_term_derivative(terms, d, i), gradient[j]);
            }
        }
        const afc_term b = afc_term_substitute(terms, e->convection[i], AFC_U, u);
        add_term(e, balance, b, gradient[i]);
        if (e->reader->problem->info.group_formulation) {
            add_term(e, balance, afc_term_derivative(terms, b, i), u);
        }
    }
    add_term(e, balance, e->reaction, u);
    add_term(e, balance, AFC_ONE, afc_term_derivative(terms, u, AFC_T));
}

static bool derive_from_exact(const equation *e) {
    afc_problem *problem = e->reader->problem;
    const int line = line_of(e, "exact");
    afc_term jet[4];
    afc_term balance[2];
    afc_term flux[3] = {AFC_ZERO, AFC_ZERO, AFC_ZERO};
    afc_jet_of(e->terms, e->reader->exact, jet);
    apply_operator(e, jet, balance);
    for (int i = 0; i < 3; i++) {
        for (int j = 0; j < 3; j++) {
            flux[i] = formula(e, "a + b * c", flux[i], e->diffusion[i][j], jet[1 + j]);
        }
    }
    const bool has_source = afc_ini_find(e->section, "source") != NULL;
    return afc_formula_compile(e->reader, "exact or its gradient", line, jet, 4,
                               &problem->fields[AFC_FIELD_EXACT_JET]) &&
           afc_formula_compile(e->reader, "the flux of exact", line, flux, 3,
                               &problem->exact_flux) &&
           afc_formula_compile(
               e->reader, "the source derived from exact", line, balance, has_source ? 2 : 1,
               has_source ? &problem->implied_source : &problem->fields[AFC_FIELD_SOURCE]);
}

bool afc_read_equation(afc_problem_reader *reader) {
    afc_problem *problem = reader->problem;
    equation e = {
        .reader = reader,
        .terms = &reader->scope.terms,
        .section = afc_ini_section_of(problem->file, "equation"),
        .reaction = AFC_ZERO,
    };
    if (!read_diffusion(&e) || !read_convection(&e) ||
        !read_scalar(&e, AFC_FIELD_REACTION, "reaction", &e.reaction) ||
        !read_scalar(&e, AFC_FIELD_EXACT, "exact", &reader->exact)) {
        return false;
    }
    const bool has_exact = reader->exact != AFC_NO_TERM;
    if (afc_problem_field_traits(problem, AFC_FIELD_EXACT) & AFC_FIELD_USES_TIME) {
        problem->info.transient = true;
    }
    afc_term source = has_exact ? AFC_NO_TERM : AFC_ZERO;
    afc_term sigma = default_sigma(&e);
    afc_term initial = problem->info.transient ? reader->exact : AFC_NO_TERM;
    return read_scalar(&e, AFC_FIELD_SOURCE, "source", &source) &&
           read_scalar(&e, AFC_FIELD_SIGMA, "sigma", &sigma) &&
           check_constant(reader, AFC_FIELD_SIGMA) &&
           read_scalar(&e, AFC_FIELD_INITIAL, "initial", &initial) &&
           (!has_exact || derive_from_exact(&e));
}
