/* The problem u_t - div(D grad u) + b . grad u + c u = g, with its boundary conditions. A loaded
 * problem is immutable, and may be evaluated from several threads. */
#ifndef AFC_PROBLEM_PROBLEM_H
#define AFC_PROBLEM_PROBLEM_H

#include "base/settings.h"
#include "mesh/mesh.h"
#include "text/ini.h"

typedef struct afc_problem afc_problem;

/* A name among the built-in problems, or a path. `overrides`, which may be NULL, sets parameters
 * and the options `formulation` and `lump_reaction`. */
afc_problem *afc_problem_load(const char *name_or_path, const afc_settings *overrides,
                              afc_error *error);
/* The same from memory; `label` stands for the file in messages. */
afc_problem *afc_problem_parse(const char *label, const char *text, const afc_settings *overrides,
                               afc_error *error);
/* Takes over the file. NULL stands for one whose reading has set the error. */
afc_problem *afc_problem_from_file(afc_ini *file, const afc_settings *overrides, afc_error *error);
void afc_problem_free(afc_problem *problem);

/* Adds the names of the built-in problems. */
void afc_problem_list(afc_names *names);

/* All of it belongs to the problem. */
typedef struct afc_problem_info {
    const char *name;
    const char *title;              /* "" if there is none */
    const char *default_mesh;       /* NULL if there is none; a file's path is resolved */
    const afc_settings *parameters; /* as text, with the overrides applied */
    const afc_ini *file;            /* for the sections that other modules read */
    int32_t dim;                    /* 2 or 3, or 0 if it fits both */
    bool tensor_diffusion;
    bool lumped_reaction;
    bool group_formulation;
    bool transient; /* it has a [time] section, or `exact` uses t */
} afc_problem_info;

const afc_problem_info *afc_problem_describe(const afc_problem *problem);

typedef enum afc_field {
    AFC_FIELD_DIFFUSION,  /* 1 component, or for a tensor 6: xx, xy, yy, xz, yz, zz */
    AFC_FIELD_CONVECTION, /* 3 components */
    AFC_FIELD_REACTION,
    AFC_FIELD_SOURCE,
    AFC_FIELD_SIGMA,   /* by default max(0, c - div(b) / 2); with + in the group formulation */
    AFC_FIELD_INITIAL, /* by default `exact`, if the problem is transient */
    AFC_FIELD_EXACT,
    AFC_FIELD_EXACT_JET, /* 4 components: the value, then the gradient */
} afc_field;

/* The bits of afc_problem_field_traits. A field with none of them is the constant 0. */
enum {
    AFC_FIELD_ABSENT = 1 << 0, /* only `initial` and `exact` can be */
    AFC_FIELD_NONZERO = 1 << 1,
    AFC_FIELD_USES_SPACE = 1 << 2,
    AFC_FIELD_USES_TIME = 1 << 3,
    AFC_FIELD_USES_SOLUTION = 1 << 4,
};

uint32_t afc_problem_field_traits(const afc_problem *problem, afc_field field);

/* The field's total degree as a polynomial in the coordinates, u counting as degree 1, or -1 if it
 * is no polynomial. Quadrature rules are chosen by it. */
int32_t afc_problem_field_degree(const afc_problem *problem, afc_field field);

typedef struct afc_points {
    int32_t dim;
    int32_t count;
    const afc_vector *x;
    double t;
    const double *u; /* needed only by a field that uses the solution */
} afc_points;

/* Component c at point p goes to values[c * points->count + p]. Fails, naming the line and the
 * point, on a value that is not finite and on diffusion or sigma that is negative. */
bool afc_problem_evaluate(const afc_problem *problem, afc_field field, const afc_points *points,
                          double *values, afc_error *error);

/* Fills, per boundary facet of the mesh, the boundary section that applies; sections are numbered
 * in the order of the file, and the default for the rest comes last. Fails if the problem does not
 * fit the mesh: wrong dimension, an unknown group, a section that matches nothing, or a facet
 * without data. */
bool afc_problem_match_boundary(const afc_problem *problem, const afc_mesh *mesh,
                                int32_t *section_of_facet, afc_error *error);

int32_t afc_problem_boundary_count(const afc_problem *problem);
bool afc_problem_is_dirichlet(const afc_problem *problem, int32_t section);
uint32_t afc_problem_boundary_traits(const afc_problem *problem, int32_t section);

/* The section's u, or its flux D grad u . n. */
bool afc_problem_boundary_values(const afc_problem *problem, int32_t section,
                                 const afc_points *points, double *values, afc_error *error);

/* Moves the point onto the section's `curve`, if it has one. */
bool afc_problem_project(const afc_problem *problem, int32_t section, afc_vector *point,
                         afc_error *error);

/* Warns of a source or boundary value that contradicts `exact`, and of inflow without Dirichlet
 * data. Fails as afc_problem_match_boundary does, and on a steady problem that is singular. */
bool afc_problem_review(const afc_problem *problem, const afc_mesh *mesh, afc_error *error);

/* The value of an expression in the parameters and in `extra` (which may be NULL), for the
 * sections that other modules read. */
bool afc_problem_constant(const afc_problem *problem, const char *text, const afc_settings *extra,
                          double *value, afc_error *error);

#endif
