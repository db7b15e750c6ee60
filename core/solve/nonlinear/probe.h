/* A preconditioner that knows where the limiter acts: an incomplete LU of a rough Jacobian, blended
 * with the low-order matrix. It needs a downwind numbering. */
#ifndef AFC_SOLVE_NONLINEAR_PROBE_H
#define AFC_SOLVE_NONLINEAR_PROBE_H

#include "solve/nonlinear/nonlinear.h"
#include "solve/sparse/incomplete.h"

typedef struct afc_probe afc_probe;

/* Borrows the equations. NULL if a node has too many neighbours. */
afc_probe *afc_probe_create(const afc_equations *equations);
void afc_probe_free(afc_probe *probe);

/* The residuals that a factorisation takes. */
int32_t afc_probe_cost(const afc_probe *probe);

typedef struct afc_probe_point {
    const double *u;
    const double *r;  /* the residual of u */
    double increment; /* of the finite differences */
    double share;     /* of the low-order matrix in the blend */
} afc_probe_point;

/* `work` is an array over the nodes. NULL if the equations' residual fails. */
afc_incomplete *afc_probe_factor(const afc_probe *probe, afc_probe_point point, double *work,
                                 afc_error *error);

#endif
