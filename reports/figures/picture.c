#include "reports/figures/picture.h"

#include "reports/figures/axis.h"
#include "reports/records.h"

#include <math.h>

static const char *plot_file(const json_t *run) {
    return afc_text_at(json_object_get(run, "files"), "plot");
}

bool afc_has_picture(const json_t *run) { return *plot_file(run); }

void afc_paint_pictures(afc_gallery *gallery, const afc_folder *folder, const json_t *shown,
                        afc_picture_painter *paint, const void *data) {
    const size_t count = json_array_size(shown),
                 parts = (count + AFC_MAX_PICTURES - 1) / AFC_MAX_PICTURES;
    for (size_t part = 0; part < parts; part++) {
        afc_pictures pictures = {0};
        for (size_t k = count * part / parts; k < count * (part + 1) / parts; k++) {
            afc_picture *picture = &pictures.items[pictures.count];
            picture->run = json_object_get(json_array_get(shown, k), "run");
            picture->label = afc_text_at(json_array_get(shown, k), "label");
            afc_error error;
            if (afc_sketch_read(folder, plot_file(picture->run), &picture->sketch, &error)) {
                pictures.count++;
            } else {
                afc_warn("a picture is left out: %s", error.message);
            }
        }
        if (pictures.count > 0) {
            paint(gallery, &pictures, data);
        }
        for (size_t k = 0; k < pictures.count; k++) {
            afc_sketch_free(&pictures.items[k].sketch);
        }
    }
}

static double extent(const afc_sketch *sketch, afc_sketch_field field) {
    return sketch->high.at[field] - sketch->low.at[field];
}

double afc_picture_aspect(const afc_picture *picture) {
    return fmin(6, fmax(0.4, extent(&picture->sketch, AFC_SKETCH_X) /
                                 extent(&picture->sketch, AFC_SKETCH_Y)));
}

afc_grid afc_picture_grid(const afc_pictures *pictures, afc_box margins) {
    double aspect = INFINITY;
    for (size_t k = 0; k < pictures->count; k++) {
        aspect = fmin(aspect, afc_picture_aspect(&pictures->items[k]));
    }
    const bool wide = aspect > 1.5;
    const int columns = pictures->count <= 2 || (wide && pictures->count <= 8) ? 2 : 3;
    const int width =
        wide && pictures->count == 1 ? AFC_FULL_WIDTH * 2 / 3 : AFC_FULL_WIDTH / columns;
    const double height = (width - margins.left - margins.right) / fmax(aspect, 1);
    return afc_grid_for(pictures->count, columns, width,
                        (int)(height + margins.bottom + margins.top));
}

static char *size_text(const afc_picture *picture) {
    const json_t *run = picture->run;
    const bool by_ne = afc_number_at(run, "ne") > 0 && !afc_shown_adaptive(run) &&
                       !(afc_number_at(run, "refine") > 0);
    const double end = afc_number_at(json_object_get(run, "time"), "end");
    char size[64], slice[64] = "", time[64] = "";
    if (!isnan(end)) {
        snprintf(time, sizeof time, ", t = %.3g", end);
    }
    snprintf(size, sizeof size, by_ne ? "ne = %.9g" : "%.9g nodes",
             afc_number_at(run, by_ne ? "ne" : "dofs"));
    if (picture->sketch.sliced) {
        snprintf(slice, sizeof slice, ", z = %.3g", picture->sketch.slice_z);
    }
    return afc_format("%s, %s%s%s", picture->label, size, slice, time);
}

afc_box afc_picture_panel(afc_canvas *canvas, size_t panel, const afc_picture *picture,
                          afc_box margins, double aspect, const char *detail) {
    const afc_box box = afc_canvas_box(canvas, panel, margins, aspect);
    const afc_box cell = afc_canvas_box(canvas, panel, (afc_box){0}, 0);
    const double middle = (cell.left + cell.right) / 2, width = cell.right - cell.left;
    char *title = size_text(picture);
    afc_canvas_panel(canvas, box);
    afc_canvas_label(canvas, middle, cell.top - AFC_LINE_HEIGHT, "center", title, width);
    if (detail) {
        afc_canvas_label(canvas, middle, cell.top - 2 * AFC_LINE_HEIGHT, "center", detail,
                         width * 1.15);
    }
    afc_free(title);
    return box;
}

void afc_picture_axes(const afc_canvas *canvas, const afc_picture *picture, int n_tics) {
    const double *low = picture->sketch.low.at, *high = picture->sketch.high.at;
    for (int d = AFC_SKETCH_X; d <= AFC_SKETCH_Y; d++) {
        afc_axis_put_exactly(canvas->script, d == AFC_SKETCH_X ? "x" : "y", low[d], high[d],
                             n_tics);
    }
}

void afc_picture_image(const afc_canvas *canvas, size_t panel, const afc_picture *picture,
                       afc_raster raster) {
    const afc_sketch *sketch = &picture->sketch;
    afc_buffer file;
    const int header = afc_raster_put(afc_buffer_open(&file), &raster);
    afc_bundle_add(canvas->gallery->bundle, &file, "figures/%s.%zu.pgm", canvas->figure.name,
                   panel + 1);
    afc_free(raster.pixels);
    fprintf(canvas->script,
            "\"%s.%zu.pgm\" binary skip=%d array=(%d,%d) format=\"%%uchar\" flipy \\\n"
            "     dx=%.9e dy=%.9e origin=(%.15e,%.15e)",
            canvas->figure.name, panel + 1, header, raster.width, raster.height,
            extent(sketch, AFC_SKETCH_X) / (raster.width - 1),
            extent(sketch, AFC_SKETCH_Y) / (raster.height - 1), sketch->low.at[AFC_SKETCH_X],
            sketch->low.at[AFC_SKETCH_Y]);
}
