/* The figures of a comparison's finest solutions, and the scales that their panels share. */
#include "reports/figures/kinds.h"
#include "reports/figures/picture.h"
#include "reports/figures/scale.h"
#include "reports/model/readable.h"
#include "reports/records.h"

#include <math.h>

static const afc_style exact_style = {"#000000", 0, 2, 0};

static afc_pictures read_finest(const afc_gallery *gallery, const afc_comparison *comparison) {
    afc_pictures pictures = {0};
    AFC_EACH (series, comparison->series) {
        const json_t *finest = NULL;
        AFC_EACH (run, json_object_get(series, "runs")) {
            finest = afc_has_picture(run) ? run : finest;
        }
        if (finest) {
            afc_pictures_read(&pictures, gallery->folder,
                              (afc_picture){.run = finest,
                                            .label = afc_text_at(series, "label"),
                                            .style = afc_series_style(
                                                gallery->results, comparison->series, series_index),
                                            .off_scale = afc_is_off_scale(comparison, finest)});
        }
    }
    return pictures;
}

static bool has_field(const afc_picture *picture, afc_sketch_field field) {
    return field == AFC_SKETCH_LIMITER ? picture->sketch.has_limiter
           : field == AFC_SKETCH_U     ? true
                                       : picture->sketch.has_exact;
}

static void include(afc_span *span, const afc_picture *picture) {
    const double limit = 1e149;
    if (!picture->off_scale) {
        span->low = fmin(span->low, fmax(picture->sketch.low.at[picture->field], -limit));
        span->high = fmax(span->high, fmin(picture->sketch.high.at[picture->field], limit));
    }
}

/* The pictures that have the field, on one scale. They borrow their sketches. */
static afc_pictures showing(const afc_pictures *all, afc_sketch_field field) {
    afc_pictures some = {AFC_NEW(afc_picture, all->count), 0, all->count, {NAN, NAN}};
    for (size_t k = 0; k < all->count; k++) {
        if (has_field(&all->items[k], field)) {
            afc_picture *picture = &some.items[some.count++];
            *picture = all->items[k];
            picture->field = field;
            picture->off_scale = picture->off_scale && field != AFC_SKETCH_LIMITER;
            include(&some.span, picture);
        }
    }
    return some;
}

/* At the nodes of the finest mesh. False if it is not known. */
static bool find_exact(const afc_pictures *all, afc_picture *exact) {
    *exact = (afc_picture){.label = "exact", .field = AFC_SKETCH_EXACT, .style = exact_style};
    for (const afc_picture *picture = all->items; picture < all->items + all->count; picture++) {
        if (picture->sketch.has_exact &&
            !(afc_number_at(picture->run, "dofs") <= afc_number_at(exact->run, "dofs"))) {
            exact->run = picture->run;
            exact->sketch = picture->sketch;
        }
    }
    return exact->run != NULL;
}

/* A constant gets a range about it, so that its round-off does not show. */
static afc_span widened(afc_span span) {
    const double size = fmax(fabs(span.low), fabs(span.high));
    if (span.high - span.low > 1e-9 * size && size > 1e-150) {
        return (afc_span){afc_without_round_off(span.low, size),
                          afc_without_round_off(span.high, size)};
    }
    return size > 1e-150 ? (afc_span){span.low - size / 2, span.high + size / 2}
                         : (afc_span){-1, 1};
}

static afc_painter *flat_painter(const afc_pictures *all) {
    return all->items->sketch.is_line ? afc_paint_lines : afc_paint_maps;
}

static void draw_values(afc_gallery *gallery, const afc_comparison *comparison,
                        const afc_pictures *all, bool surfaces) {
    afc_pictures values = showing(all, AFC_SKETCH_U);
    afc_picture exact;
    const bool known = find_exact(all, &exact);
    if (known) {
        include(&values.span, &exact);
    }
    values.span = widened(values.span);
    bool marked = false;
    for (size_t k = 0; k < all->count; k++) {
        marked = marked || all->items[k].sketch.n_marks > 0;
    }
    char *caption = afc_format("The solution%s%s.%s", all->count > 1 ? "s, on one scale" : "",
                               known ? ", and the exact one at the nodes" : "",
                               marked ? " Red rings mark nodes that violate the DMP." : "");
    afc_paint(gallery, &values, known ? &exact : NULL, flat_painter(all),
              &(afc_heading){comparison->stem, "solution", caption, comparison});
    if (surfaces && !all->items->sketch.is_line) {
        afc_paint(gallery, &values, known ? &exact : NULL, afc_paint_surfaces,
                  &(afc_heading){comparison->stem, "surface", caption, comparison});
    }
    afc_free(caption);
    afc_free(values.items);
}

static void draw_errors(afc_gallery *gallery, const afc_comparison *comparison,
                        const afc_pictures *all) {
    afc_pictures errors = showing(all, AFC_SKETCH_ERROR);
    const double largest = fmax(-errors.span.low, errors.span.high);
    bool visible = false;
    for (const afc_picture *one = errors.items; one < errors.items + errors.count; one++) {
        visible = visible || (!one->off_scale && !afc_shown_exact(one->run, "max_error") &&
                              largest > afc_solver_noise(one->run));
    }
    if (visible) {
        errors.span = (afc_span){-largest, largest};
        afc_paint(gallery, &errors, NULL, flat_painter(all),
                  &(afc_heading){comparison->stem, "error",
                                 "The error at the nodes: the computed less the exact solution.",
                                 comparison});
    }
    afc_free(errors.items);
}

static void draw_limiters(afc_gallery *gallery, const afc_comparison *comparison,
                          const afc_pictures *all) {
    const afc_pictures limiters = showing(all, AFC_SKETCH_LIMITER);
    afc_paint(gallery, &limiters, NULL, flat_painter(all),
              &(afc_heading){comparison->stem, "limiter",
                             "Where the limiter acts: the share of the low-order diffusion that "
                             "is kept. Blank where the flux is negligible.",
                             comparison});
    afc_free(limiters.items);
}

void afc_draw_solutions(afc_gallery *gallery, const afc_comparison *comparison, unsigned kinds) {
    afc_pictures all =
        kinds & AFC_DRAW_SOLUTIONS ? read_finest(gallery, comparison) : (afc_pictures){0};
    if (all.count > 0) {
        draw_values(gallery, comparison, &all, kinds & AFC_DRAW_SURFACES);
        draw_errors(gallery, comparison, &all);
        if (kinds & AFC_DRAW_LIMITERS) {
            draw_limiters(gallery, comparison, &all);
        }
        if (afc_shown_adaptive(all.items->run) && !all.items->sketch.is_line) {
            afc_paint(gallery, &all, NULL, afc_paint_meshes,
                      &(afc_heading){comparison->stem, "mesh", "The last mesh.", comparison});
        }
    }
    afc_pictures_free(&all);
}
