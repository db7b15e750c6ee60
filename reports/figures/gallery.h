/* The figures of a report, as gnuplot scripts and their data. */
#ifndef AFC_REPORTS_FIGURES_GALLERY_H
#define AFC_REPORTS_FIGURES_GALLERY_H

#include "reports/bundle.h"
#include "reports/model/document.h"
#include "reports/report.h"

/* Of a figure with three panels in a row, in pixels. */
enum { AFC_FULL_WIDTH = 840 };

typedef struct afc_figure {
    char *name; /* of its files in figures/ */
    char *caption;
    const void *owner; /* its comparison or incident; NULL for the figure of all meshes */
    int width, height; /* in pixels */
    bool png;          /* in place of SVG */
} afc_figure;

typedef struct afc_gallery {
    const json_t *results;
    const afc_folder *folder; /* has the plot files */
    afc_bundle *bundle;       /* receives the scripts and data */
    afc_figure_choice choice;
    afc_figure *figures;
    size_t count;
    size_t capacity;
    afc_names names;
} afc_gallery;

afc_gallery afc_gallery_create(const afc_document *document, afc_figure_choice choice,
                               const afc_folder *folder, afc_bundle *bundle);
void afc_gallery_free(afc_gallery *gallery);

/* Of the image for the page. */
static inline const char *afc_figure_format(const afc_figure *figure) {
    return figure->png ? "png" : "svg";
}

#endif
