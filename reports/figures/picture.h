/* What the figures of plot files share: a panel per run. */
#ifndef AFC_REPORTS_FIGURES_PICTURE_H
#define AFC_REPORTS_FIGURES_PICTURE_H

#include "reports/figures/canvas.h"
#include "reports/plot/raster.h"

enum { AFC_MAX_PICTURES = 9 };

typedef struct afc_picture {
    const json_t *run;
    const char *label;
    afc_sketch sketch;
} afc_picture;

/* Those of one figure. Starts as {0}. */
typedef struct afc_pictures {
    afc_picture items[AFC_MAX_PICTURES];
    size_t count;
} afc_pictures;

bool afc_has_picture(const json_t *run);

typedef void afc_picture_painter(afc_gallery *gallery, const afc_pictures *pictures,
                                 const void *data);

/* Reads the plot files of `shown`, an array of {label, run}, and calls the painter for each
 * figure's worth. A file that cannot be read is a warning. */
void afc_paint_pictures(afc_gallery *gallery, const afc_folder *folder, const json_t *shown,
                        afc_picture_painter *paint, const void *data);

/* Width / height of the domain, kept within what can be seen. */
double afc_picture_aspect(const afc_picture *picture);

/* Cells that fit the pictures' shape inside these margins. */
afc_grid afc_picture_grid(const afc_pictures *pictures, afc_box margins);

/* Starts a panel, and writes above it the label, the size, and `detail` unless that is NULL. */
afc_box afc_picture_panel(afc_canvas *canvas, size_t panel, const afc_picture *picture,
                          afc_box margins, double aspect, const char *detail);

/* Sets the x and y axes to the domain. */
void afc_picture_axes(const afc_canvas *canvas, const afc_picture *picture, int n_tics);

/* Stores the raster as a file of the figure, frees it, and writes its source into the plot command.
 */
void afc_picture_image(const afc_canvas *canvas, size_t panel, const afc_picture *picture,
                       afc_raster raster);

void afc_paint_meshes(afc_gallery *gallery, const afc_pictures *pictures,
                      const afc_heading *heading);

#endif
