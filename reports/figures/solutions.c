/* Solutions as colour maps and surfaces, and where the limiter acts. */
#include "reports/figures/axis.h"
#include "reports/figures/kinds.h"
#include "reports/figures/picture.h"
#include "reports/records.h"

#include <math.h>

/* Steps along the side of a square domain, in a small and in a large panel. */
static const int map_steps[] = {192, 288}, surface_steps[] = {40, 48};

static const afc_box map_margins = {.left = 44, .right = 62, .bottom = 26, .top = 44};

/* Both change steadily in lightness, so they can be read in grey. Level 0 is outside the mesh.
 * Images keep their levels because gnuplot makes system calls for every formula it evaluates. */
static const char *const solution_palette =
    "set palette defined (0 \"white\", 0.5 \"white\", 0.5 \"#23306b\", 64 \"#2a6a9b\", \\\n"
    "    128 \"#4fa3a5\", 192 \"#b3d186\", 255 \"#fbf0a0\")\n";
static const char *const limiter_palette =
    "set palette defined (0 \"white\", 0.5 \"white\", 0.5 \"#f1ede4\", 85 \"#f0b860\", \\\n"
    "    170 \"#c2571a\", 255 \"#4a1505\")\n";

typedef struct request {
    afc_group group;
    bool surfaces;
} request;

static afc_raster raster_of(const afc_pictures *pictures, size_t k, afc_sketch_field field,
                            const int steps[2]) {
    const double side = steps[pictures->count <= 2];
    const double stretch = sqrt(afc_picture_aspect(&pictures->items[k]));
    return afc_raster_of_field(&pictures->items[k].sketch, field, (int)lround(side * stretch) + 1,
                               (int)lround(side / stretch) + 1);
}

static afc_axis range_of(const afc_sketch *sketch, afc_sketch_field field) {
    const double limit = 1e149;
    return (afc_axis){AFC_LINEAR, true, fmin(limit, fmax(sketch->low.at[field], -limit)),
                      fmin(limit, fmax(sketch->high.at[field], -limit))};
}

static char *detail_of(const afc_picture *picture) {
    const afc_sketch *sketch = &picture->sketch;
    char violations[48] = "";
    if (sketch->n_violations > 0) {
        snprintf(violations, sizeof violations, ", %d violation%s", sketch->n_violations,
                 sketch->n_violations > 1 ? "s" : "");
    }
    return afc_format("%s[%.4g, %.4g]%s", afc_shown_ok(picture->run) ? "u in " : "NOT CONVERGED ",
                      sketch->low.at[AFC_SKETCH_U] + 0.0, sketch->high.at[AFC_SKETCH_U] + 0.0,
                      afc_shown_ok(picture->run) ? violations : "");
}

/* White dots in red rings stand out from every colour of the palette, also in grey. */
static void put_marks(afc_canvas *canvas, const afc_sketch *sketch, const char *columns) {
    if (sketch->n_marks > 0) {
        const double size = sketch->n_marks > 100 ? 0.35 : 0.7;
        fputs(", \\\n     ", canvas->script);
        afc_canvas_block(canvas, "nodes that violate the DMP: x, y, u");
        fprintf(canvas->script,
                " using %s with points pt 7 ps %g lc \"white\", \\\n"
                "     data index %d using %s with points pt 6 ps %g lc \"#d00000\"",
                columns, size, canvas->n_blocks - 1, columns, size);
        for (size_t k = 0; k < sketch->n_marks; k++) {
            const double *at = sketch->marks[k].at;
            fprintf(canvas->data, "%.9g %.9g %.9g\n", at[AFC_SKETCH_X], at[AFC_SKETCH_Y],
                    at[AFC_SKETCH_U]);
        }
    }
}

static void put_map(afc_canvas *canvas, size_t panel, const afc_picture *picture,
                    afc_sketch_field field, afc_raster raster) {
    char *detail = field == AFC_SKETCH_U
                       ? detail_of(picture)
                       : afc_strdup(afc_shown_ok(picture->run) ? "" : "NOT CONVERGED");
    const afc_box box =
        afc_picture_panel(canvas, panel, picture, map_margins, afc_picture_aspect(picture), detail);
    afc_free(detail);
    afc_picture_axes(canvas, picture, 4);
    const afc_axis range = range_of(&picture->sketch, field);
    afc_axis_put_levels(canvas->script, range.low, range.high, 5);
    fputs("set colorbox user origin ", canvas->script);
    afc_canvas_point(canvas, box.right + 7, box.bottom);
    fputs(" size ", canvas->script);
    afc_canvas_point(canvas, 9, box.top - box.bottom);
    fputs("\nplot ", canvas->script);
    afc_picture_image(canvas, panel, picture, raster);
    fputs(" with image", canvas->script);
    if (field == AFC_SKETCH_U) {
        put_marks(canvas, &picture->sketch, "1:2");
    }
    putc('\n', canvas->script);
}

static void put_samples(FILE *data, const afc_sketch *sketch, const afc_raster *raster) {
    const afc_axis range = range_of(sketch, AFC_SKETCH_U);
    const double *low = sketch->low.at, *high = sketch->high.at;
    for (int row = 0; row < raster->height; row++) {
        /* A hair inside the ranges, so that rounding drops no row. */
        const double down = (row + 1e-3) / (raster->height - 1 + 2e-3);
        fputs(row > 0 ? "\n" : "", data);
        for (int column = 0; column < raster->width; column++) {
            const double right = (column + 1e-3) / (raster->width - 1 + 2e-3);
            const int level = raster->pixels[row * raster->width + column];
            fprintf(data, "%.9g %.9g %.6g %d\n",
                    low[AFC_SKETCH_X] + right * (high[AFC_SKETCH_X] - low[AFC_SKETCH_X]),
                    high[AFC_SKETCH_Y] - down * (high[AFC_SKETCH_Y] - low[AFC_SKETCH_Y]),
                    level == 0 ? NAN : range.low + (range.high - range.low) * (level - 1) / 254,
                    level);
        }
    }
}

/* Seen from our angle, the box of a surface is larger than its margins say. */
static afc_box surface_margins(afc_grid grid) {
    const double across = 0.14 * (grid.cell_width - 70), upright = 0.19 * (grid.cell_height - 76);
    return (afc_box){54 + across, 16 + across, 24 + upright, 52 + upright};
}

static void put_surface(afc_canvas *canvas, size_t panel, const afc_picture *picture,
                        afc_raster raster) {
    const afc_axis range = range_of(&picture->sketch, AFC_SKETCH_U);
    char *detail = detail_of(picture);
    afc_picture_panel(canvas, panel, picture, surface_margins(canvas->grid), 0, detail);
    afc_free(detail);
    afc_picture_axes(canvas, picture, 3);
    afc_axis_put(canvas->script, "z", range, 0.01, 5);
    fputs("set cbrange [0:255]\n", canvas->script);
    fputs("splot ", canvas->script);
    afc_canvas_block(canvas, "x, y, u and its colour");
    put_samples(canvas->data, &picture->sketch, &raster);
    afc_free(raster.pixels);
    fputs(" using 1:2:3:4 with pm3d", canvas->script);
    put_marks(canvas, &picture->sketch, "1:2:3");
    putc('\n', canvas->script);
}

static afc_heading heading_for(afc_group group, const char *kind, const char *caption) {
    return (afc_heading){group.title, kind, caption, group.title, AFC_SOLUTIONS, NULL};
}

static void paint_maps(afc_gallery *gallery, const afc_pictures *pictures, afc_heading heading,
                       afc_sketch_field field) {
    afc_canvas canvas;
    afc_canvas_open(&canvas, gallery, &heading, afc_picture_grid(pictures, map_margins), false);
    fputs(field == AFC_SKETCH_U ? solution_palette : limiter_palette, canvas.script);
    fputs("set tics out nomirror scale 0.4\n"
          "set xtics offset 0, 0.3; set ytics offset 0.6, 0; set cbtics offset -0.6, 0\n",
          canvas.script);
    for (size_t k = 0; k < pictures->count; k++) {
        put_map(&canvas, k, &pictures->items[k], field, raster_of(pictures, k, field, map_steps));
    }
    afc_canvas_close(&canvas);
}

static void paint_surfaces(afc_gallery *gallery, const afc_pictures *pictures,
                           afc_heading heading) {
    const int width = AFC_FULL_WIDTH / (pictures->count <= 2 ? 2 : 3);
    afc_canvas canvas;
    afc_canvas_open(&canvas, gallery, &heading,
                    afc_grid_for(pictures->count, 3, width, width * 13 / 14), true);
    fputs(solution_palette, canvas.script);
    fputs("unset colorbox\nset view 58, 325\nset xyplane relative 0.15\nset tics scale 0.4\n"
          "set xlabel \"x\" offset 0, -0.3; set ylabel \"y\" offset -0.5, -0.2\n"
          "set xtics offset 0, -0.3; set ytics offset -0.6, -0.2; set ztics offset 0.6, 0\n"
          "set pm3d border lc \"#c0000000\" lw 0.2\n",
          canvas.script);
    for (size_t k = 0; k < pictures->count; k++) {
        put_surface(&canvas, k, &pictures->items[k],
                    raster_of(pictures, k, AFC_SKETCH_U, surface_steps));
    }
    afc_canvas_close(&canvas);
}

static void paint(afc_gallery *gallery, const afc_pictures *pictures, const void *data) {
    const request *asked = data;
    afc_pictures limited = {0};
    bool marked = false;
    for (size_t k = 0; k < pictures->count; k++) {
        marked = marked || pictures->items[k].sketch.n_marks > 0;
        if (pictures->items[k].sketch.has_limiter) {
            limited.items[limited.count++] = pictures->items[k];
        }
    }
    const char *caption =
        marked ? "The solution. Red rings mark nodes that violate the DMP." : "The solution.";
    paint_maps(gallery, pictures, heading_for(asked->group, "solution", caption), AFC_SKETCH_U);
    if (asked->surfaces) {
        paint_surfaces(gallery, pictures, heading_for(asked->group, "surface", caption));
    }
    if (limited.count > 0) {
        paint_maps(
            gallery, &limited,
            heading_for(
                asked->group, "limiter",
                "Where the limiter acts: the share of the low-order diffusion that is kept."),
            AFC_SKETCH_LIMITER);
    }
    if (afc_shown_adaptive(pictures->items[0].run)) {
        const afc_heading heading = heading_for(asked->group, "mesh", "The last mesh.");
        afc_paint_meshes(gallery, pictures, &heading);
    }
}

void afc_draw_solutions(afc_gallery *gallery, const afc_folder *folder, afc_group group,
                        bool surfaces) {
    json_t *shown = json_array();
    AFC_EACH (series, group.series) {
        const json_t *finest = NULL;
        AFC_EACH (run, json_object_get(series, "runs")) {
            finest = afc_has_picture(run) ? run : finest;
        }
        if (finest) {
            json_array_append_new(
                shown, json_pack("{sssO}", "label", afc_text_at(series, "label"), "run", finest));
        }
    }
    afc_paint_pictures(gallery, folder, shown, paint, &(request){group, surfaces});
    json_decref(shown);
}
