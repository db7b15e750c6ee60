/* Tensor meshes that are graded towards layers at the sides. */
#include "base/memory.h"
#include "mesh/generators/generators.h"

/* Maps the n + 1 points t = i / n onto [0, 1], with half of them in a layer at 0. `width` is sigma
 * times the length over which the layer decays by a factor of e. */
typedef double grading(double t, double width, int32_t ne);

/* Piecewise uniform, with the transition at min(1/2, width ln ne). */
static double shishkin(double t, double width, int32_t ne) {
    const double transition = fmin(0.5, width * log(ne));
    return t <= 0.5 ? 2 * t * transition : 1 - 2 * (1 - t) * (1 - transition);
}

/* -width ln(1 - 2t), continued from t = 1/2 - gap by its tangent through (1, 1). */
static double bakhvalov(double t, double width, int32_t ne) {
    (void)ne;
    if (width >= 0.5) {
        return t;
    }
    double low = 0;
    double gap = 0.5;
    for (int k = 0; k < 120; k++) {
        const double middle = (low + gap) / 2;
        const double tangent_at_1 = width * ((0.5 + middle) / middle - log(2 * middle));
        *(tangent_at_1 > 1 ? &low : &gap) = middle;
    }
    return t <= 0.5 - gap ? -width * log1p(-2 * t) : 1 - (1 - t) * width / gap;
}

static double graded_point(grading *grade, afc_layers layers, double width, int32_t i, int32_t n) {
    const double from_low = (double)i / n;
    const double from_high = (double)(n - i) / n;
    switch (layers) {
    case AFC_LAYER_LOW:
        return grade(from_low, width, n);
    case AFC_LAYER_HIGH:
        return 1 - grade(from_high, width, n);
    case AFC_LAYER_BOTH:
        return 2 * i <= n ? grade(2 * from_low, 2 * width, n) / 2
                          : 1 - grade(2 * from_high, 2 * width, n) / 2;
    default:
        return from_low;
    }
}

static afc_mesh *build_graded(const afc_recipe *recipe, grading *grade) {
    double *lines[2];
    for (int axis = 0; axis < 2; axis++) {
        const double length = recipe->high[axis] - recipe->low[axis];
        const double width = recipe->sigma * recipe->eps / recipe->beta[axis] / length;
        lines[axis] = AFC_NEW(double, recipe->ne + 1);
        for (int32_t i = 0; i <= recipe->ne; i++) {
            lines[axis][i] = graded_point(grade, recipe->layers[axis], width, i, recipe->ne);
        }
    }
    afc_mesh *mesh = afc_build_tensor(recipe, lines[0], lines[1]);
    afc_free(lines[0]);
    afc_free(lines[1]);
    return mesh;
}

afc_mesh *afc_build_shishkin(const afc_recipe *recipe) { return build_graded(recipe, shishkin); }
afc_mesh *afc_build_bakhvalov(const afc_recipe *recipe) { return build_graded(recipe, bakhvalov); }
