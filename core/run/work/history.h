/* What the steps of another code's time series show: extrema, mass, and the bounds of the data. */
#ifndef AFC_RUN_WORK_HISTORY_H
#define AFC_RUN_WORK_HISTORY_H

#include "base/list.h"
#include "mesh/data.h"
#include "solution/solution.h"

#include <jansson.h>

typedef struct afc_history_step {
    double time, min, max, mass;
} afc_history_step;

/* The largest excess over one bound. */
typedef struct afc_history_side {
    double bound; /* of u, or of -u; infinite once a source has lifted it */
    double excess, time;
    bool tested;
} afc_history_side;

/* Starts as {0}. */
typedef struct afc_history {
    AFC_LIST(afc_history_step) steps;
    double min, max;
    double tolerance;  /* the largest of a step */
    double mass_scale; /* the largest integral of |u| */
    double *masses;

    bool judged;
    double time; /* up to which the bounds have the data */
    afc_history_side sides[2];
    int32_t n_violations; /* steps */
    double *violation;    /* per node, at the latest step */
} afc_history;

void afc_history_add(afc_history *history, const afc_mesh_data *data, double tolerance);

/* Holds the step to the range that the problem's data allow up to its time. */
bool afc_history_judge(afc_history *history, const afc_solution *solution, double time,
                       double tolerance, afc_error *error);

/* Adds nothing for a single step that was not judged. */
void afc_history_record(const afc_history *history, double end, json_t *record);
void afc_history_free(afc_history *history);

#endif
