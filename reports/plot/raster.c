#include "reports/plot/raster.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

typedef struct corner {
    double x, y, value;
} corner;

/* The nodes in pixels, with the field's share of its range. The caller frees them. */
static corner *place_nodes(const afc_sketch *sketch, afc_sketch_field field,
                           const afc_raster *raster) {
    corner *corners = AFC_NEW(corner, sketch->n_nodes);
    for (size_t i = 0; i < sketch->n_nodes; i++) {
        const afc_sketch_node *node = &sketch->nodes[i];
        corners[i] =
            (corner){afc_sketch_share(sketch, node, AFC_SKETCH_X) * (raster->width - 1),
                     (1 - afc_sketch_share(sketch, node, AFC_SKETCH_Y)) * (raster->height - 1),
                     afc_sketch_share(sketch, node, field)};
    }
    return corners;
}

static double least(double a, double b) { return a < b ? a : b; }
static double most(double a, double b) { return a > b ? a : b; }

/* Pixels up to `reach` outside are filled too, unless another triangle has them: merging nodes
 * moves the boundary inwards. */
static void fill_triangle(afc_raster *raster, corner a, corner b, corner c, double reach) {
    const double area = (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
    if (fabs(area) < 1e-12) {
        return;
    }
    const double slack_a = reach * (fabs(b.x - c.x) + fabs(b.y - c.y)) / fabs(area);
    const double slack_b = reach * (fabs(c.x - a.x) + fabs(c.y - a.y)) / fabs(area);
    const double slack_c = reach * (fabs(a.x - b.x) + fabs(a.y - b.y)) / fabs(area);
    const int left = (int)most(0, least(a.x, least(b.x, c.x)) - reach + 1 - 1e-9);
    const int top = (int)most(0, least(a.y, least(b.y, c.y)) - reach + 1 - 1e-9);
    const int right = (int)least(raster->width - 1, most(a.x, most(b.x, c.x)) + reach);
    const int bottom = (int)least(raster->height - 1, most(a.y, most(b.y, c.y)) + reach);
    for (int y = top; y <= bottom; y++) {
        for (int x = left; x <= right; x++) {
            const double at_b = ((x - a.x) * (c.y - a.y) - (y - a.y) * (c.x - a.x)) / area;
            const double at_c = ((b.x - a.x) * (y - a.y) - (b.y - a.y) * (x - a.x)) / area;
            const double at_a = 1 - at_b - at_c;
            uint8_t *pixel = &raster->pixels[y * raster->width + x];
            if (at_a >= -slack_a && at_b >= -slack_b && at_c >= -slack_c &&
                (*pixel == 0 || (at_a >= 0 && at_b >= 0 && at_c >= 0))) {
                const double wa = most(at_a, 0), wb = most(at_b, 0), wc = most(at_c, 0);
                *pixel = (uint8_t)(1.5 + 254 * (wa * a.value + wb * b.value + wc * c.value) /
                                             (wa + wb + wc));
            }
        }
    }
}

afc_raster afc_raster_of_field(const afc_sketch *sketch, afc_sketch_field field, int width,
                               int height) {
    afc_raster raster = {width, height, AFC_NEW(uint8_t, width * height)};
    corner *at = place_nodes(sketch, field, &raster);
    const double half_a_bin = 0.5 * most(width - 1, height - 1) / sqrt(AFC_SKETCH_NODES);
    const double reach = sketch->merged ? half_a_bin : 0.01;
    for (size_t c = 0; c < sketch->n_cells; c++) {
        const int32_t *nodes = sketch->cells[c].nodes;
        fill_triangle(&raster, at[nodes[0]], at[nodes[1]], at[nodes[2]], reach);
        fill_triangle(&raster, at[nodes[0]], at[nodes[2]], at[nodes[3]], reach);
    }
    afc_free(at);
    return raster;
}

static void darken(afc_raster *raster, int x, int y, double cover) {
    if (x < raster->width && y < raster->height) {
        uint8_t *pixel = &raster->pixels[y * raster->width + x];
        *pixel = (uint8_t)(*pixel * (1 - 0.5 * cover) + 0.5);
    }
}

/* A point of the line at every pixel's length is shared among the four pixels around it. */
static void draw_edge(afc_raster *raster, corner a, corner b) {
    const double length = sqrt((b.x - a.x) * (b.x - a.x) + (b.y - a.y) * (b.y - a.y));
    const int steps = (int)length + 1;
    for (int k = 0; k < steps && length > 0; k++) {
        const double along = (k + 0.5) / steps, weight = length / steps;
        const double x = a.x + along * (b.x - a.x), y = a.y + along * (b.y - a.y);
        const double right = x - (int)x, down = y - (int)y;
        darken(raster, (int)x, (int)y, weight * (1 - right) * (1 - down));
        darken(raster, (int)x + 1, (int)y, weight * right * (1 - down));
        darken(raster, (int)x, (int)y + 1, weight * (1 - right) * down);
        darken(raster, (int)x + 1, (int)y + 1, weight * right * down);
    }
}

afc_raster afc_raster_of_edges(const afc_sketch *sketch, int width, int height) {
    afc_raster raster = {width, height, AFC_NEW(uint8_t, width * height)};
    memset(raster.pixels, 255, (size_t)width * (size_t)height);
    corner *at = place_nodes(sketch, AFC_SKETCH_U, &raster);
    for (size_t c = 0; c < sketch->n_cells; c++) {
        for (int k = 0; k < 4; k++) {
            draw_edge(&raster, at[sketch->cells[c].nodes[k]],
                      at[sketch->cells[c].nodes[(k + 1) % 4]]);
        }
    }
    afc_free(at);
    return raster;
}

int afc_raster_put(FILE *stream, const afc_raster *raster) {
    const int header = fprintf(stream, "P5\n%d %d\n255\n", raster->width, raster->height);
    fwrite(raster->pixels, (size_t)raster->width, (size_t)raster->height, stream);
    return header;
}
