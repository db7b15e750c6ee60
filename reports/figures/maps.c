/* Fields as colour maps, with one colour bar. The images hold levels, not values, because gnuplot
 * makes system calls for every formula that it evaluates. */
#include "reports/figures/axis.h"
#include "reports/figures/palette.h"
#include "reports/figures/picture.h"

enum { COLOUR_BAR_ROOM = 60 };

/* Pixels of an image per pixel of its figure. gnuplot's time goes with their number. */
static const double main_resolution = 0.7, full_resolution = 1.4;

static const afc_box margins = {.left = 44, .right = 14, .bottom = 26, .top = 44};

static void put_map(afc_canvas *canvas, const afc_pictures *pictures, size_t panel) {
    const afc_picture *picture = &pictures->items[panel];
    const afc_sketch *sketch = &picture->sketch;
    const double resolution =
        canvas->gallery->choice == AFC_FIGURES_ALL ? full_resolution : main_resolution;
    const afc_box box =
        afc_picture_panel(canvas, panel, picture, margins, afc_picture_aspect(picture), true);
    for (int d = AFC_SKETCH_X; d <= AFC_SKETCH_Y; d++) {
        afc_axis_put_exactly(canvas->script, d == AFC_SKETCH_X ? "x" : "y", sketch->low.at[d],
                             sketch->high.at[d], 4);
    }
    if (panel == 0) {
        fputs("set colorbox user origin ", canvas->script);
        afc_canvas_point(canvas, canvas->figure.width - COLOUR_BAR_ROOM, box.bottom);
        fputs(" size ", canvas->script);
        afc_canvas_point(canvas, 9, box.top - box.bottom);
    } else {
        fputs("unset colorbox", canvas->script);
    }
    fputs("\nplot ", canvas->script);
    afc_picture_image(canvas, panel, picture,
                      afc_raster_of_field(sketch, picture->field, pictures->span,
                                          (int)(resolution * (box.right - box.left)) + 2,
                                          (int)(resolution * (box.top - box.bottom)) + 2));
    fputs(" with image", canvas->script);
    if (picture->field == AFC_SKETCH_U && sketch->n_marks > 0) {
        afc_picture_marks(canvas, sketch->n_marks);
        for (const afc_sketch_node *mark = sketch->marks; mark < sketch->marks + sketch->n_marks;
             mark++) {
            fprintf(canvas->data, "%.9g %.9g %.9g\n", mark->at[AFC_SKETCH_X],
                    mark->at[AFC_SKETCH_Y], mark->at[AFC_SKETCH_U]);
        }
    }
    putc('\n', canvas->script);
}

void afc_paint_maps(afc_gallery *gallery, const afc_pictures *pictures,
                    const afc_heading *heading) {
    afc_canvas canvas;
    afc_canvas_open(&canvas, gallery, heading, afc_picture_grid(pictures, margins, COLOUR_BAR_ROOM),
                    false);
    afc_palette_put(canvas.script, pictures->items->field);
    fputs("set tics out nomirror scale 0.4\n"
          "set xtics offset 0, 0.3; set ytics offset 0.6, 0; set cbtics offset -0.6, 0\n",
          canvas.script);
    afc_axis_put_levels(canvas.script, pictures->span.low, pictures->span.high, 6);
    for (size_t k = 0; k < pictures->count; k++) {
        put_map(&canvas, pictures, k);
    }
    afc_canvas_close(&canvas);
}
