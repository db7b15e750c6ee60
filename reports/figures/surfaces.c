/* Solutions as surfaces. gnuplot would take seconds over the cells of a mesh, so it gets their
 * image, and adds the axes. A panel's coordinates are those of afc_project. */
#include "reports/figures/axis.h"
#include "reports/figures/palette.h"
#include "reports/figures/picture.h"

#include <math.h>

enum { PIXELS_PER_UNIT = 2, TIC_GAP = 5 };

static const afc_box margins = {.left = 50, .right = 22, .bottom = 20, .top = 44};

typedef struct scene {
    afc_canvas *canvas;
    const afc_picture *picture;
    afc_span span;
    double aspect;
    afc_box box;
} scene;

static void put_line(const scene *at, const double from[3], const double to[3]) {
    const afc_projection a = afc_project(at->aspect, from[0], from[1], from[2]);
    const afc_projection b = afc_project(at->aspect, to[0], to[1], to[2]);
    fprintf(at->canvas->data, "%.4f %.4f\n%.4f %.4f\n\n", a.right, a.up, b.right, b.up);
}

/* `right` and `up` move the text, in pixels. */
static void put_label(const scene *at, const double point[3], double right, double up,
                      const char *text) {
    const afc_projection seen = afc_project(at->aspect, point[0], point[1], point[2]);
    const afc_box *box = &at->box;
    afc_canvas_label(at->canvas, box->left + seen.right * (box->right - box->left) + right,
                     box->bottom + seen.up * (box->top - box->bottom) + up,
                     right > 0 ? "left" : "right", text, AFC_FULL_WIDTH);
}

/* The floor's front edges carry x and y, and the left edge of the far walls carries u. */
static void put_labels(const scene *at) {
    const double *low = at->picture->sketch.low.at, *high = at->picture->sketch.high.at;
    afc_tic tics[AFC_MAX_TICS];
    for (int k = afc_axis_tics(low[AFC_SKETCH_X], high[AFC_SKETCH_X], 3, tics); k-- > 0;) {
        put_label(at, (double[]){tics[k].share, 0, 0}, TIC_GAP, -9, tics[k].label);
    }
    for (int k = afc_axis_tics(low[AFC_SKETCH_Y], high[AFC_SKETCH_Y], 3, tics); k-- > 0;) {
        put_label(at, (double[]){0, tics[k].share, 0}, -TIC_GAP, -12, tics[k].label);
    }
    for (int k = afc_axis_tics(at->span.low, at->span.high, 5, tics); k-- > 0;) {
        put_label(at, (double[]){0, 1, tics[k].share}, -TIC_GAP, 3, tics[k].label);
    }
    put_label(at, (double[]){0.7, 0, 0}, 24, -22, "x");
    put_label(at, (double[]){0, 0.7, 0}, -28, -20, "y");
}

static void put_walls(const scene *at) {
    static const double corners[][2] = {{0, 1}, {1, 1}, {1, 0}, {0, 0}, {0, 1}};
    afc_tic tics[AFC_MAX_TICS];
    const int n_tics = afc_axis_tics(at->span.low, at->span.high, 5, tics);
    afc_canvas_block(at->canvas, "the floor and the far walls");
    for (int side = 0; side < 4; side++) {
        const double *a = corners[side], *b = corners[side + 1];
        for (int k = 0; side < 2 && k < n_tics; k++) {
            put_line(at, (double[]){a[0], a[1], tics[k].share},
                     (double[]){b[0], b[1], tics[k].share});
        }
        if (side < 3) {
            put_line(at, (double[]){a[0], a[1], 0}, (double[]){a[0], a[1], 1});
        }
        put_line(at, (double[]){a[0], a[1], 0}, (double[]){b[0], b[1], 0});
    }
    fputs("0 NaN\n", at->canvas->data); /* or the last gap would add to those that end the block */
    fputs(" with lines lc \"#b4b9bf\"", at->canvas->script);
}

static void put_image(const scene *at, size_t panel) {
    const afc_picture *picture = at->picture;
    const int width = PIXELS_PER_UNIT * (int)(at->box.right - at->box.left);
    const int height = PIXELS_PER_UNIT * (int)(at->box.top - at->box.bottom);
    const afc_relief relief =
        afc_relief_of_field(&picture->sketch, picture->field, at->span, at->aspect, width, height);
    afc_buffer file;
    FILE *stream = afc_buffer_open(&file);
    const int header = fprintf(
        stream, "P7\nWIDTH %d\nHEIGHT %d\nDEPTH 4\nMAXVAL 255\nTUPLTYPE RGB_ALPHA\nENDHDR\n", width,
        height);
    for (int pixel = 0; pixel < width * height; pixel++) {
        const int level = relief.levels.pixels[pixel];
        for (int channel = 0; channel < 3; channel++) {
            const double full = level > 0 ? afc_palette_channel(picture->field, level, channel) : 0;
            putc_unlocked((int)(full * relief.light[pixel] / 255), stream);
        }
        putc_unlocked(level > 0 ? 255 : 0, stream);
    }
    afc_free(relief.levels.pixels);
    afc_free(relief.light);
    const char *name = at->canvas->figure.name;
    afc_bundle_add(at->canvas->gallery->bundle, &file, "figures/%s.%zu.pam", name, panel + 1);
    fprintf(at->canvas->script,
            ", \\\n     \"%s.%zu.pam\" binary skip=%d array=(%d,%d) format=\"%%4uchar\" flipy \\\n"
            "     dx=%.9e dy=%.9e with rgbalpha",
            name, panel + 1, header, width, height, 1.0 / (width - 1), 1.0 / (height - 1));
}

static void put_marks(const scene *at) {
    const afc_sketch *sketch = &at->picture->sketch;
    afc_picture_marks(at->canvas, sketch->n_marks);
    for (const afc_sketch_node *mark = sketch->marks; mark < sketch->marks + sketch->n_marks;
         mark++) {
        const double z = (mark->at[AFC_SKETCH_U] - at->span.low) / (at->span.high - at->span.low);
        const afc_projection seen =
            afc_project(at->aspect, afc_sketch_share(sketch, mark, AFC_SKETCH_X),
                        afc_sketch_share(sketch, mark, AFC_SKETCH_Y), fmin(1, fmax(z, 0)));
        fprintf(at->canvas->data, "%.4f %.4f\n", seen.right, seen.up);
    }
}

void afc_paint_surfaces(afc_gallery *gallery, const afc_pictures *pictures,
                        const afc_heading *heading) {
    const int columns = pictures->count <= 4 ? 2 : 3;
    const int width = AFC_FULL_WIDTH / columns;
    afc_canvas canvas;
    afc_canvas_open(&canvas, gallery, heading,
                    afc_grid_for(pictures->count, columns, width, width * 2 / 3 + 50), true);
    fprintf(canvas.script,
            "# The floor and the ceiling stand for %.9g and %.9g.\n"
            "unset border; unset tics\nset xrange [-0.002:1.002]; set yrange [-0.002:1.002]\n",
            pictures->span.low, pictures->span.high);
    for (size_t k = 0; k < pictures->count; k++) {
        const afc_picture *picture = &pictures->items[k];
        const scene at = {&canvas, picture, pictures->span, afc_picture_aspect(picture),
                          afc_picture_panel(&canvas, k, picture, margins, 0, true)};
        put_labels(&at);
        fputs("plot ", canvas.script);
        put_walls(&at);
        put_image(&at, k);
        if (picture->field == AFC_SKETCH_U && picture->sketch.n_marks > 0) {
            put_marks(&at);
        }
        putc('\n', canvas.script);
    }
    afc_canvas_close(&canvas);
}
