/* The seeded generator of meshes, problems and states. */
#ifndef AFC_VERIFY_SEARCH_DRAW_H
#define AFC_VERIFY_SEARCH_DRAW_H

#include "base/random.h"
#include "fem/system.h"
#include "verify/search/specimen.h"

typedef enum afc_extent {
    AFC_EXTENT_PATCHES,  /* a few dozen nodes */
    AFC_EXTENT_LAYERS,   /* about a hundred, so that a solution has room for layers */
    AFC_EXTENT_THREADED, /* thousands, so that threads overlap */
} afc_extent;

typedef struct afc_wishes {
    uint32_t cells;      /* the types that may be used */
    uint32_t conditions; /* AFC_IF_ bits to aim at; whether they hold is measured afterwards */
    afc_extent extent;
    double most_stretch;
    bool convective; /* convection dominates */
} afc_wishes;

static inline bool afc_draw_chance(afc_random *random, double probability) {
    return afc_random_real(random, 0, 1) < probability;
}

/* Uniform in the logarithm. */
static inline double afc_draw_scale(afc_random *random, double low, double high) {
    return exp(afc_random_real(random, log(low), log(high)));
}

/* Of length about 1, and often along the edges of a regular grid or across them. */
afc_vector afc_draw_direction(afc_random *random, int32_t dim);

/* Starts the specimen with a mesh. */
bool afc_draw_mesh(afc_random *random, const afc_wishes *wishes, afc_specimen *specimen,
                   afc_error *error);

/* Adds coefficients and a Neumann part. The source and the Dirichlet data are 0. */
void afc_draw_operator(afc_random *random, const afc_wishes *wishes, afc_specimen *specimen);

/* Adds a source and Dirichlet data, of kinds that give layers and plateaus. All inflow gets
 * Dirichlet data. */
void afc_draw_data(afc_random *random, afc_specimen *specimen);

/* Values of size 1: rough, smooth, nearly linear, with steps, with many ties, or constant. */
void afc_draw_state(afc_random *random, const afc_mesh *mesh, double *u);

/* Makes some free nodes local extrema, strict and not. */
void afc_draw_extrema(afc_random *random, const afc_system *system, double *u);

#endif
