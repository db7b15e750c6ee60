/* Tells the observer of each step: what its data allow, and what round-off and the residual
 * explain. Private to solve/transient/. */
#ifndef AFC_SOLVE_TRANSIENT_MONITOR_H
#define AFC_SOLVE_TRANSIENT_MONITOR_H

#include "solve/transient/stepper.h"

/* What the coefficients at one time allow. */
typedef struct afc_allowance {
    afc_growth growth;
    double frequency;        /* max l_ii / m_i */
    double neglected;        /* what round-off in the row sums may add to du/dt, / |u| */
    double neglected_supply; /* what the loads that count as 0 add to du/dt */
} afc_allowance;

typedef struct afc_monitor {
    const afc_stepper *stepper;
    afc_transient_report *report;
    afc_allowance now, at_start;
    afc_range held;   /* of u at the start of the step */
    afc_range data;   /* of the new Dirichlet data */
    double defect;    /* of mass, so far */
    double most_mass; /* the largest integral of |u| */
    double volume;
    double *free_mass; /* m_i, and 0 at Dirichlet nodes */
    double *work;
} afc_monitor;

afc_monitor afc_monitor_create(const afc_stepper *stepper, afc_transient_report *report);
void afc_monitor_free(afc_monitor *monitor);

/* After every `refresh`. */
void afc_monitor_refresh(afc_monitor *monitor);

/* Before a step, when u is `previous` with the new Dirichlet data. */
void afc_monitor_begin(afc_monitor *monitor);

/* After the step that led to `time`. Fails if u is not finite. */
bool afc_monitor_end(afc_monitor *monitor, double time, afc_error *error);

#endif
