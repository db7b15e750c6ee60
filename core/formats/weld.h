/* Finding the points that a dataset repeats: between its pieces, or for each cell. */
#ifndef AFC_FORMATS_WELD_H
#define AFC_FORMATS_WELD_H

#include "formats/dataset.h"

typedef struct afc_weld {
    int32_t *kept; /* owned; per point: the one that stands for all at its place */
    /* A point whose repetition is joined to it through cells, as across a slit; -1 for none. */
    int32_t on_slit;
} afc_weld;

/* With `keep_slits`, such repetitions stay apart. */
afc_weld afc_weld_points(const afc_dataset *dataset, bool keep_slits);

/* A point whose nodal value is not that of the point kept for it, or -1. */
int32_t afc_weld_find_jump(const afc_dataset *dataset, const afc_weld *weld);

/* The most by which values of a continuous field can differ at one place. */
double afc_jump_tolerance(const afc_numbers *values);
bool afc_is_jump(double a, double b, double tolerance);

#endif
