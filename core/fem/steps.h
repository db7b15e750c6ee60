/* Finds the layers of the exact solution that a segment crosses, however thin they are: between two
 * points, the solution then changes by more than its slopes there account for. Private to fem/. */
#ifndef AFC_FEM_STEPS_H
#define AFC_FEM_STEPS_H

#include "fem/error_density.h"

typedef struct afc_step_search {
    const afc_error_integrand *integrand;
    double noise;      /* lower steps are ignored */
    double resolution; /* a step within this distance is a jump */
    bool found_jump;
} afc_step_search;

enum { AFC_MAX_CUTS = 24 };

/* Places between 0 and 1, in no order. */
typedef struct afc_cuts {
    int32_t count;
    double at[AFC_MAX_CUTS];
} afc_cuts;

/* Adds two cuts for each step while there is room. They lie within the step, or around a jump. */
bool afc_find_steps(afc_step_search *search, afc_vector from, afc_vector to, afc_cuts *cuts,
                    afc_error *error);

#endif
