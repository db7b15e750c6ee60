/* A patch has few points, so every plane through `dim` of them is tried as a facet. */
#include "hull.h"

typedef struct hull {
    const afc_vector *points;
    int32_t count;
    double tolerance; /* a length */
    double distance;  /* to the nearest facet so far */
} hull;

/* The plane through `point` that is spanned by `a` and `b`. */
static void try_facet(hull *h, afc_vector point, afc_vector a, afc_vector b) {
    const afc_vector normal = afc_cross(a, b);
    const double area = afc_length(normal);
    const double offset = afc_dot(normal, point);
    if (fabs(offset) >= h->distance * area || fabs(offset) <= h->tolerance * area ||
        area <= AFC_GEOMETRY_TOLERANCE * afc_length(a) * afc_length(b)) {
        return;
    }
    const afc_vector outward = afc_scale(copysign(1 / area, offset), normal);
    const double distance = fabs(offset) / area;
    for (int32_t k = 0; k < h->count; k++) {
        if (afc_dot(outward, h->points[k]) > distance * (1 + AFC_GEOMETRY_TOLERANCE)) {
            return;
        }
    }
    h->distance = distance;
}

double hull_ratio(int32_t dim, const afc_vector *points, int32_t count) {
    double radius = 0;
    for (int32_t k = 0; k < count; k++) {
        radius = afc_max(radius, afc_length(points[k]));
    }
    hull h = {points, count, AFC_GEOMETRY_TOLERANCE * radius, radius};
    for (int32_t k = 0; k < count; k++) {
        if (dim == 1) {
            try_facet(&h, points[k], (afc_vector){0, 1, 0}, (afc_vector){0, 0, 1});
        }
        for (int32_t l = k + 1; l < count; l++) {
            const afc_vector side = afc_sub(points[l], points[k]);
            if (dim == 2) {
                try_facet(&h, points[k], side, (afc_vector){0, 0, 1});
            }
            for (int32_t m = l + 1; dim == 3 && m < count; m++) {
                try_facet(&h, points[k], side, afc_sub(points[m], points[k]));
            }
        }
    }
    return radius / h.distance;
}
