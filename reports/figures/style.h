/* The look of each plugin's curves. Markers and dashes differ, so colour is never the only cue. */
#ifndef AFC_REPORTS_FIGURES_STYLE_H
#define AFC_REPORTS_FIGURES_STYLE_H

#include <jansson.h>

typedef struct afc_style {
    const char *colour;
    int marker; /* gnuplot's point type; 0 for none */
    int dash;   /* 1 is solid, 2 to 5 are patterns, and 0 is no line */
    double size;
} afc_style;

/* A bundled plugin has the same style in every report. Other plugins, and further sets of options,
 * get further styles in the order of `plugins`. */
afc_style afc_style_of(const json_t *results, const json_t *run);

/* Of an item of an array of series. Series of one plugin, as in a sweep, differ in their dashes. */
afc_style afc_series_style(const json_t *results, const json_t *all_series, size_t index);

#endif
