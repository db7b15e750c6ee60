/* What the files of problem/ share. */
#ifndef AFC_PROBLEM_INTERNAL_H
#define AFC_PROBLEM_INTERNAL_H

#include "problem/expression/program.h"
#include "problem/problem.h"
#include "problem/scope.h"

enum { AFC_FIELDS = AFC_FIELD_EXACT_JET + 1, AFC_MAX_BOUNDARY_SECTIONS = 1000 };

/* A compiled function of the point, and where the file defines it. */
typedef struct afc_formula {
    afc_program program;
    const char *what; /* for messages */
    int line;
    uint32_t traits;
    int32_t degree;
} afc_formula;

#define AFC_ABSENT_FORMULA ((afc_formula){.traits = AFC_FIELD_ABSENT})

static inline bool afc_formula_exists(const afc_formula *formula) {
    return !(formula->traits & AFC_FIELD_ABSENT);
}

typedef struct afc_boundary_section {
    const char *name; /* of a group, unless there is a `where` */
    int line;
    bool is_dirichlet;
    bool from_exact;
    afc_formula where;
    afc_formula value;
    afc_formula curve; /* the level set and its gradient */
} afc_boundary_section;

static inline bool afc_takes_the_rest(const afc_boundary_section *section) {
    return section->name[0] == '\0' && !afc_formula_exists(&section->where);
}

/* The first entry that ties the problem to two or to three dimensions. */
typedef struct afc_dimension_clue {
    const afc_ini_entry *entry; /* NULL if there is none */
    const char *reason;
} afc_dimension_clue;

struct afc_problem {
    afc_problem_info info;
    afc_ini *file;
    char *name;
    char *default_mesh;
    afc_settings parameters;
    afc_dimension_clue needs_2d;
    afc_dimension_clue needs_3d;
    afc_formula fields[AFC_FIELDS];
    /* For the review, if `exact` is given: the source it implies, then the size of that one's
     * terms (absent unless a source is given too); and its flux D grad u. */
    afc_formula implied_source;
    afc_formula exact_flux;
    afc_boundary_section *sections;
    int32_t n_sections;
};

/* The state of reading one file. */
typedef struct afc_problem_reader {
    afc_problem *problem;
    afc_scope scope;
    afc_term exact;        /* AFC_NO_TERM if there is none */
    size_t n_instructions; /* of the formulas so far */
    afc_error *error;
} afc_problem_reader;

bool afc_read_equation(afc_problem_reader *reader);
bool afc_read_boundary(afc_problem_reader *reader);

/* Parses the entry's value, or one component of it. Only the convection may use u. */
bool afc_read_term(afc_problem_reader *reader, const afc_ini_entry *entry, const char *text,
                   afc_term *term);

/* Notes that the entry fits `dim` dimensions only. */
void afc_note_dimension(afc_problem *problem, int32_t dim, const afc_ini_entry *entry,
                        const char *reason);

/* A term followed by its gradient. */
void afc_jet_of(afc_terms *terms, afc_term term, afc_term jet[4]);

/* Fails if the expressions have grown too large, or if a component is a constant that is not
 * finite. */
bool afc_formula_compile(afc_problem_reader *reader, const char *what, int line,
                         const afc_term *components, int32_t count, afc_formula *formula);

bool afc_formula_evaluate(const afc_problem *problem, const afc_formula *formula,
                          const afc_points *points, double *values, afc_error *error);

typedef struct afc_place {
    char text[160];
} afc_place;

/* "(x, y) = (0.5, 1)", with the time and u if `traits` has them. */
afc_place afc_place_of(const afc_points *points, int32_t p, uint32_t traits);

/* Fails on a steady problem that does not determine u. */
bool afc_check_solvable(const afc_problem *problem, const afc_mesh *mesh,
                        const int32_t *section_of_facet, afc_error *error);

#endif
