/* A problem on the mesh of another code's file: where its boundary data go, and whether the file
 * has them. */
#ifndef AFC_RUN_WORK_PLACEMENT_H
#define AFC_RUN_WORK_PLACEMENT_H

#include "run/work/execution.h"

/* Of max |u|: a difference that shows in a plot. */
#define AFC_VISIBLE_SHARE 1e-3

/* Starts as {0}, and owns both. */
typedef struct afc_placement {
    afc_mesh *mesh; /* a copy, with the groups that the problem needs */
    char *method;   /* how they were found; NULL without a problem */
} afc_placement;

/* Tries no groups, those of the case's mesh by position, the file's own, and the sides of the
 * bounding box, and reviews the problem. Free the placement also after a failure. */
bool afc_place_problem(const afc_execution *execution, const afc_mesh *mesh,
                       afc_placement *placement, afc_error *error);
void afc_placement_free(afc_placement *placement);

/* Warns if the solution lacks the Dirichlet data. The DMP is judged from the solution's own
 * boundary values, so where those leave the range of the data, it cannot be said to hold. */
bool afc_review_dirichlet(const char *path, const afc_solution *solution, double time,
                          json_t *record, afc_error *error);

#endif
