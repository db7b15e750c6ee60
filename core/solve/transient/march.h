/* The loop over the steps and their stages. Private to solve/transient/. */
#ifndef AFC_SOLVE_TRANSIENT_MARCH_H
#define AFC_SOLVE_TRANSIENT_MARCH_H

#include "solve/transient/law.h"
#include "solve/transient/monitor.h"

typedef struct afc_march {
    afc_stepper stepper;
    afc_monitor monitor;
    afc_law *law; /* NULL unless the problem is a conservation law */
    afc_convergence total;
    bool uses_time;    /* in the coefficients or the load */
    double *increment; /* of the last stage */
    double *start;     /* u at the start of the step */
    double *last_pass;
} afc_march;

/* Sets the method up at the system's time. The march must not be moved. On failure there is nothing
 * to end. */
bool afc_march_begin(afc_march *m, const afc_stepper_ops *ops, const afc_transient *transient,
                     const afc_solution *solution, afc_transient_report *report, afc_error *error);
void afc_march_end(afc_march *m);

/* Takes all the steps, in the solution's u. */
bool afc_march_on(afc_march *m, afc_error *error);

#endif
