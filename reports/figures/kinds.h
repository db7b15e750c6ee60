/* Each function adds the figures of its kind that the results have data for. */
#ifndef AFC_REPORTS_FIGURES_KINDS_H
#define AFC_REPORTS_FIGURES_KINDS_H

#include "reports/figures/gallery.h"

/* The series that share a study, a problem with its parameters, and a mesh. */
typedef struct afc_group {
    const char *title;
    const json_t *series; /* of {label, runs} */
} afc_group;

/* Errors against size and time, and quantities against nodes. */
void afc_draw_trends(afc_gallery *gallery, const json_t *table);

void afc_draw_residuals(afc_gallery *gallery, afc_group group);
void afc_draw_profiles(afc_gallery *gallery, afc_group group);

/* Colour maps, the limiter, adapted meshes and, if asked, surfaces. */
void afc_draw_solutions(afc_gallery *gallery, const afc_folder *folder, afc_group group,
                        bool surfaces);

/* Every mesh that was not adapted, at the coarsest level that has a plot file. */
void afc_draw_meshes(afc_gallery *gallery, const afc_folder *folder);

void afc_draw_counterexample(afc_gallery *gallery, const afc_incident *incident);

#endif
