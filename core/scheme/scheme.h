/* A scheme is a method's discrete equations on one system:
 *     M du/dt + matrix u + stabilisation(u) = load.
 * Each kind of plugin fills the table of operations in a file of its own. Solvers, time steppers
 * and checks see only what is declared here. */
#ifndef AFC_SCHEME_SCHEME_H
#define AFC_SCHEME_SCHEME_H

#include "base/range.h"
#include "fem/residual.h"
#include "plugin/instance.h"
#include "plugin/passes.h"

typedef struct afc_scheme afc_scheme;

/* The plugin computes the stabilisation in these passes. Those of its `before_nodes` count from 0.
 * Only the last has an output. */
typedef enum afc_pass {
    AFC_PASS_FIRST = 0,
    AFC_PASS_NODES = AFC_MOST_PASSES_BEFORE_NODES,
    AFC_PASS_PREPARE,
    AFC_PASS_OUTPUT,
    AFC_PASSES,
} afc_pass;

/* A node, or an edge seen from one end. */
typedef struct afc_place {
    int32_t node;      /* a free one, if there is a choice */
    int32_t neighbour; /* -1 for none */
} afc_place;

typedef struct afc_scheme_ops {
    /* The checks see a scheme through its fluxes: one per edge, or else each node's whole row. */
    bool fluxes_on_edges;
    const char *flux_name;   /* "b_ij (u_j - u_i)" */
    const char *output_name; /* "b_ij" */
    /* Row i has the Galerkin g_i and (c, phi_i), so these give its share in the DMP. Otherwise a
     * row may weigh the data of its patch in any way. */
    bool galerkin_data;

    const afc_lifecycle *(*lifecycle)(const afc_method *method);
    bool (*is_linear)(const afc_method *method);
    bool (*prefers_explicit_steps)(const afc_method *method); /* optional */
    /* Fills the scheme's fields, before the plugin is set up. */
    void (*create)(afc_scheme *scheme);
    /* After each `update` of the plugin. */
    bool (*update)(afc_scheme *scheme, afc_error *error);
    void (*destroy)(afc_scheme *scheme);

    /* One range of one pass, which must not be empty. */
    void (*pass)(const afc_scheme *scheme, afc_pass pass, const double *u, int32_t begin,
                 int32_t end, double *output);
    afc_place (*output_place)(const afc_scheme *scheme, int32_t k);
    /* Names the plugin in the error if its last output is not finite. */
    void (*blame)(const afc_scheme *scheme, afc_error *error);

    /* These use the last output, which must be that of u. */
    /* r = load - matrix u - stabilisation(u) in the free rows, and 0 in the others. */
    void (*residual)(const afc_scheme *scheme, const afc_matrix *matrix, const double *load,
                     const double *u, double *r);
    /* A flux that enters no equation is 0. */
    void (*fluxes)(const afc_scheme *scheme, const double *u, double *fluxes);
    /* Optional: one sweep of a relaxation on those equations, in place. */
    void (*relax)(const afc_scheme *scheme, const afc_matrix *matrix, const double *load,
                  double *u);
    /* Optional: the passes and the steady residual, for these rows alone. The set holds only their
     * neighbours, so it serves a reach of 2 without `before_nodes`. */
    void (*some_rows)(const afc_scheme *scheme, const afc_row_set *set, const double *u, double *r);
} afc_scheme_ops;

typedef enum afc_scheme_use { AFC_SCHEME_STEADY, AFC_SCHEME_IN_TIME } afc_scheme_use;

/* Read-only for its users. The arrays are padded, and keep their addresses. */
struct afc_scheme {
    const afc_scheme_ops *ops;
    void *state;              /* the kind's own */
    const afc_method *method; /* borrowed */
    afc_system *system;       /* borrowed */
    afc_scheme_use use;
    afc_instance *instance;

    const afc_matrix *matrix;
    const double *load;
    /* Per node: the range of g at the points of its patch that an operator can read. No Galerkin
     * load need have its signs. NULL for `galerkin_data`, and for a constant g. */
    afc_range *sampled_source;
    const afc_matrix *mass; /* only in time; NULL for the lumped mass */
    bool linear;
    int32_t reach; /* row i depends on u up to this many edges away */

    /* What the solvers iterate on: `stable_matrix` + B(`strongest`), such as A + D. */
    const afc_matrix *stable_matrix;
    const double *strongest;           /* per edge; may be NULL */
    const double *antidiffusion_bound; /* per node; may be NULL */
    afc_factored_limiter factored;     /* its passes may be NULL */

    int32_t pass_size[AFC_PASSES]; /* 0 for a pass that the plugin leaves out */
    const int32_t *output_start;   /* where an item's output starts; NULL for one entry each */
    double *output;                /* of the last afc_scheme_run */
    const double *b;               /* the output if it is an edge diffusion, else NULL */
    const double *f;               /* the output if it is a flux into each edge_i, else NULL */
};

extern const afc_scheme_ops afc_edge_diffusion_scheme, afc_edge_flux_scheme, afc_operator_scheme;

/* NULL for a method that is only a flux limiter. Of several kinds, the first above counts. */
const afc_scheme_ops *afc_scheme_ops_of(const afc_method *method);

static inline bool afc_has_steady_scheme(const afc_method *method) {
    return afc_scheme_ops_of(method) != NULL;
}

/* Sets the plugin up at the system's time and state. */
afc_scheme *afc_scheme_create(const afc_method *method, afc_system *system, afc_scheme_use use,
                              afc_error *error);
void afc_scheme_free(afc_scheme *scheme);

/* To be called after afc_system_update. */
bool afc_scheme_update(afc_scheme *scheme, afc_error *error);

/* All passes over everything, threaded. */
void afc_scheme_run(const afc_scheme *scheme, const double *u);

/* The passes, and then the residual of the steady equations or the fluxes. */
void afc_scheme_residual(const afc_scheme *scheme, const double *u, double *r);
void afc_scheme_fluxes(const afc_scheme *scheme, const double *u, double *fluxes);

/* Whether the problem has a source, or A a row sum, of that sign where row i may take it from. */
bool afc_scheme_has_source(const afc_scheme *scheme, double sign, int32_t i);
bool afc_scheme_has_row_sum(const afc_scheme *scheme, double sign, int32_t i);

/* Whether a `sampled_source`, which may be NULL, has that sign at node i. */
static inline bool afc_samples_source(const afc_range *sampled, double sign, int32_t i) {
    return sampled && (sign > 0 ? sampled[i].high > 0 : sampled[i].low < 0);
}

/* Replaces the iterate by the solution that the plugin reports for it, if it has another. The last
 * passes must be those of u. Fails on a value that is not finite, or on lost Dirichlet data. */
bool afc_scheme_report_solution(const afc_scheme *scheme, double *u, afc_error *error);

static inline int32_t afc_output_count(const afc_scheme *scheme) {
    const int32_t items = scheme->pass_size[AFC_PASS_OUTPUT];
    return scheme->output_start ? scheme->output_start[items] : items;
}

static inline int32_t afc_flux_count(const afc_scheme *scheme) {
    const afc_graph *graph = &scheme->system->graph;
    return scheme->ops->fluxes_on_edges ? graph->n_edges : graph->n_nodes;
}

afc_place afc_flux_place(const afc_scheme *scheme, int32_t flux);

#endif
