/* Finding the thin features of a datum within a cell or facet. Private to fem/. */
#ifndef AFC_FEM_FEATURES_H
#define AFC_FEM_FEATURES_H

#include "problem/datum.h"

/* A cell or facet as the multilinear image of the unit box, which a simplex collapses. */
typedef struct afc_element {
    int32_t dim;
    bool is_simplex;
    afc_vector corners[AFC_MAX_CELL_NODES]; /* bit a of the index is the coordinate along axis a */
} afc_element;

/* The corners move inwards by round-off, so that a jump along a side is outside. */
afc_element afc_element_of(const afc_mesh *mesh, afc_cell_type type, const int32_t *nodes);
afc_vector afc_element_point(const afc_element *element, const double at[3]);
afc_box afc_element_box(const afc_element *element);

enum { AFC_MAX_FEATURE_CUTS = 128 };

typedef struct afc_feature_search {
    const afc_element *element;
    const afc_datum *datum;
    double time;
    double negligible; /* an integral over the unit box that need not be found */
    double unresolved; /* what features as thin as round-off may add to that integral, at most */
    double crowded;    /* the most by which it may vary where features are too many to follow */
    int32_t budget;    /* each box that is examined takes 1 */
} afc_feature_search;

/* For the integral along `axis` of the integrals along the axes before it, at the coordinates `at`
 * of those after it: lists the places in (0, 1), ascending, that are at a jump or close around a
 * peak or layer. Returns their number. */
int32_t afc_find_features(afc_feature_search *search, int32_t axis, const double at[3],
                          double cuts[AFC_MAX_FEATURE_CUTS]);

#endif
