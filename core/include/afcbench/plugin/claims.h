/* What a plugin says of itself. `afcbench --check` holds it to every claim. */
#ifndef AFCBENCH_PLUGIN_CLAIMS_H
#define AFCBENCH_PLUGIN_CLAIMS_H

#include <stdint.h>

typedef enum afc_property {
    AFC_PROPERTY_NONE = 0,
    AFC_PROPERTY_DMP = 1,           /* the discrete maximum principle of steady problems */
    AFC_PROPERTY_LINEARITY = 2,     /* the stabilisation vanishes on linear functions */
    AFC_PROPERTY_CONTINUITY = 3,    /* the stabilising flux is continuous in u */
    AFC_PROPERTY_INVARIANCE = 4,    /* numbering, rotation, units and scale change nothing */
    AFC_PROPERTY_UPWIND = 5,        /* the upwind end of an edge decides its diffusion */
    AFC_PROPERTY_ORDER = 6,         /* optimal orders of convergence for smooth solutions */
    AFC_PROPERTY_BOUNDS = 7,        /* time steps create no new extrema */
    AFC_PROPERTY_GLOBAL_BOUNDS = 8, /* steady solutions stay within the bounds of their data */
    AFC_PROPERTY_ENTROPY = 9,       /* conservation laws converge to the entropy solution */
} afc_property;

/* The conditions of a claim. All those named must hold for it to apply. */
enum {
    AFC_ALWAYS = 0,
    AFC_IF_ONE_NONPOSITIVE = 1 << 0,   /* min(a_ij, a_ji) <= 0 on every edge with a free end */
    AFC_IF_SYMMETRIC_PATCHES = 1 << 1, /* the patches are point symmetric */
    AFC_IF_CONSTANT_COEFFICIENTS = 1 << 2,
    AFC_IF_CONSTANT_CONVECTION = 1 << 3,
    AFC_IF_DIVERGENCE_FREE = 1 << 4,
    AFC_IF_NO_REACTION = 1 << 5,
    AFC_IF_LUMPED_REACTION = 1 << 6, /* lumped or absent */
    AFC_IF_SCALAR_DIFFUSION = 1 << 7,
    AFC_IF_SIMPLICES = 1 << 8,
    AFC_IF_XU_ZIKATANOV = 1 << 9, /* the Laplacian has no positive entry: Delaunay, in 2D */
    AFC_IF_WEAKLY_ACUTE = 1 << 10,
    AFC_IF_STRICTLY_ACUTE = 1 << 11,
    AFC_IF_NO_NEUMANN = 1 << 12,
    AFC_IF_CONSTANT_DIFFUSION = 1 << 13,
};

/* A list may name a property several times: it is then claimed wherever one entry applies. Lists
 * are arrays, so this structure never grows. */
typedef struct afc_claim {
    afc_property property;
    uint32_t conditions;
} afc_claim;

#endif
