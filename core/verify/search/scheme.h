/* A steady method on a system, seen through its fluxes: b_ij (u_j - u_i) for each edge of an edge
 * diffusion, and (L u + N(u) - g)_i for each node of an operator. A flux that enters no equation
 * is 0. */
#ifndef AFC_VERIFY_SEARCH_SCHEME_H
#define AFC_VERIFY_SEARCH_SCHEME_H

#include "solve/operator/operator.h"
#include "verify/search/specimen.h"

typedef struct afc_scheme {
    const afc_method *method; /* borrowed */
    afc_system *system;       /* borrowed */
    afc_instance *instance;
    afc_operator *op; /* NULL for an edge diffusion; it owns the instance */
    double *b;        /* of the last call; NULL for an operator */
    int32_t n_fluxes;
    double *weight; /* per flux: its size, if u varies by 1 and nothing cancels */
} afc_scheme;

static inline bool afc_has_steady_scheme(const afc_method *method) {
    return method->plugin.edge_diffusion || method->plugin.cell_operator;
}

/* A method with both kinds is taken as an edge diffusion, as the solvers take it. */
afc_scheme *afc_scheme_create(const afc_method *method, afc_system *system, afc_error *error);
void afc_scheme_free(afc_scheme *scheme);

/* After afc_system_update. */
bool afc_scheme_update(afc_scheme *scheme, afc_error *error);

/* Room for the fluxes. The caller frees it. */
double *afc_flux_array(const afc_scheme *scheme);
void afc_scheme_fluxes(const afc_scheme *scheme, const double *u, double *fluxes);

/* Per flux: the most that it moves, in a few tries, when all of u is off by up to `noise`. The
 * caller frees it. */
double *afc_flux_sensitivity(const afc_scheme *scheme, const double *u, double noise);

typedef struct afc_place {
    int32_t node;      /* a free one, if there is a choice */
    int32_t neighbour; /* -1 for none */
} afc_place;

afc_place afc_flux_place(const afc_scheme *scheme, int32_t flux);
/* "b_ij (u_j - u_i)" or the like. */
const char *afc_flux_name(const afc_scheme *scheme);

#endif
