/* gnuplot and pdflatex. What they make joins the bundle, and a failure is a warning. */
#ifndef AFC_REPORTS_TOOLS_TOOLS_H
#define AFC_REPORTS_TOOLS_TOOLS_H

#include "reports/figures/gallery.h"
#include "reports/report.h"

/* Draws the figures, and with `options->pdf` compiles report.tex. */
void afc_run_tools(const afc_gallery *gallery, const afc_report_options *options);

#endif
