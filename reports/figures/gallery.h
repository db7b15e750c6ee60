/* The figures of a report, as gnuplot scripts and their data. */
#ifndef AFC_REPORTS_FIGURES_GALLERY_H
#define AFC_REPORTS_FIGURES_GALLERY_H

#include "reports/bundle.h"
#include "reports/folder.h"
#include "reports/model/document.h"

/* Where a figure stands in a report. */
typedef enum afc_section {
    AFC_BESIDE_TABLE,
    AFC_BESIDE_INCIDENT,
    AFC_SOLUTIONS,
    AFC_MESHES,
} afc_section;

/* Of a figure with three panels in a row, in pixels. */
enum { AFC_FULL_WIDTH = 840 };

typedef struct afc_figure {
    char *name; /* of its files in figures/ */
    char *caption;
    afc_section section;
    const json_t *owner; /* the table or check that it stands beside */
    int width, height;   /* in pixels */
    bool dense;          /* too many shapes for SVG */
    bool drawn;          /* the page has its image */
} afc_figure;

typedef struct afc_gallery {
    const json_t *results;
    afc_bundle *bundle; /* receives the scripts and data */
    afc_figure *figures;
    size_t count;
    size_t capacity;
    afc_names names;
    size_t n_left_out; /* pictures of solutions and counterexamples that were too many */
} afc_gallery;

/* The folder is where the plot files are. */
afc_gallery afc_gallery_create(const afc_document *document, const afc_folder *folder,
                               afc_bundle *bundle);
void afc_gallery_free(afc_gallery *gallery);

bool afc_gallery_has(const afc_gallery *gallery, afc_section section);

/* Of the image for the page. */
static inline const char *afc_figure_format(const afc_figure *figure) {
    return figure->dense ? "png" : "svg";
}

#endif
