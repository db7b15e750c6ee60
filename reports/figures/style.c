#include "reports/figures/style.h"

#include "base/memory.h"
#include "reports/records.h"

#include <string.h>

/* From Okabe and Ito's palette for colour-blind readers, and Tol's "muted" one. */
#define BLUE "#0072b2"
#define VERMILION "#d55e00"
#define GREEN "#009e73"
#define ORANGE "#e69f00"
#define PINK "#cc79a7"
#define SKY "#56b4e9"
#define INDIGO "#332288"
#define WINE "#882255"
#define OLIVE "#999933"
#define GREY "#777777"
#define BLACK "#000000"

/* gnuplot's point types, which its SVG and cairo terminals share. */
enum {
    PLUS = 1,
    CROSS,
    STAR,
    SQUARE,
    FULL_SQUARE,
    CIRCLE,
    FULL_CIRCLE,
    UP,
    FULL_UP,
    DOWN,
    FULL_DOWN,
    DIAMOND,
    FULL_DIAMOND,
    PENTAGON,
    FULL_PENTAGON
};

/* Plugins that usually meet in a figure differ in their markers. */
static const struct {
    const char *name;
    afc_style style;
} bundled[] = {
    {"smuas", {BLUE, FULL_CIRCLE, 1, 0.7}},
    {"muas", {GREEN, UP, 2, 1}},
    {"kuzmin", {VERMILION, SQUARE, 1, 0.9}},
    {"bjk", {PINK, FULL_DIAMOND, 4, 0.9}},
    {"bbk", {ORANGE, FULL_DOWN, 5, 0.9}},
    {"mc", {INDIGO, PLUS, 3, 1}},
    {"galerkin", {OLIVE, PENTAGON, 5, 0.9}},
    {"low-order", {GREY, FULL_SQUARE, 2, 0.65}},
    {"fct", {WINE, FULL_UP, 1, 0.9}},
    {"lpsl", {SKY, DOWN, 2, 1}},
    {"lpfl", {OLIVE, DIAMOND, 4, 1}},
    {"artificial-diffusion", {OLIVE, CROSS, 3, 0.8}},
    {"tabata", {SKY, DOWN, 5, 1}},
    {"xu-zikatanov", {WINE, DIAMOND, 2, 1}},
    {"supg", {INDIGO, CIRCLE, 4, 0.8}},
    {"mizukami-hughes", {OLIVE, FULL_UP, 1, 0.9}},
    {"burman-ern", {SKY, FULL_PENTAGON, 1, 0.8}},
    {"monotone-lps", {WINE, STAR, 5, 0.9}},
};

/* The counts have no common factor, so 77 styles differ. */
static afc_style spare_style(size_t index) {
    static const char *const colours[] = {BLACK, WINE, SKY, OLIVE, VERMILION, GREEN, INDIGO};
    static const int markers[] = {STAR,  FULL_PENTAGON, FULL_UP,  CIRCLE, DIAMOND,     FULL_SQUARE,
                                  CROSS, DOWN,          PENTAGON, PLUS,   FULL_DIAMOND};
    return (afc_style){colours[index % AFC_COUNT(colours)], markers[index % AFC_COUNT(markers)],
                       (int)(index % 5) + 1, 0.9};
}

/* Of several entries of one bundled plugin, that without options keeps its style, or else the
 * first. */
static const afc_style *bundled_style(const json_t *plugins, const char *name, const char *label) {
    const char *keeper = NULL;
    AFC_EACH (plugin, plugins) {
        if (afc_text_is(plugin, "name", name) && (!keeper || afc_text_is(plugin, "label", name))) {
            keeper = afc_text_at(plugin, "label");
        }
    }
    for (size_t k = 0; k < AFC_COUNT(bundled); k++) {
        if (strcmp(bundled[k].name, name) == 0 && (!keeper || strcmp(keeper, label) == 0)) {
            return &bundled[k].style;
        }
    }
    return NULL;
}

afc_style afc_style_of(const json_t *results, const json_t *run) {
    const json_t *plugins = json_object_get(results, "plugins");
    const afc_style *own =
        bundled_style(plugins, afc_text_at(run, "plugin"), afc_shown_plugin(run));
    if (own) {
        return *own;
    }
    size_t index = 0;
    AFC_EACH (plugin, plugins) {
        if (afc_text_is(plugin, "label", afc_shown_plugin(run))) {
            return spare_style(index);
        }
        index += !bundled_style(plugins, afc_text_at(plugin, "name"), afc_text_at(plugin, "label"));
    }
    return spare_style(index);
}

afc_style afc_series_style(const json_t *results, const json_t *all_series, size_t index) {
    const json_t *run = afc_finest_run(json_array_get(all_series, index));
    afc_style style = afc_style_of(results, run);
    for (size_t k = 0; k < index; k++) {
        const json_t *earlier = afc_finest_run(json_array_get(all_series, k));
        if (strcmp(afc_shown_plugin(earlier), afc_shown_plugin(run)) == 0) {
            style.dash = style.dash % 5 + 1;
        }
    }
    return style;
}
