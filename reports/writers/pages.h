/* The documents that gather a report. */
#ifndef AFC_REPORTS_WRITERS_PAGES_H
#define AFC_REPORTS_WRITERS_PAGES_H

#include "reports/figures/gallery.h"

void afc_print_html(FILE *stream, const afc_document *document, const afc_gallery *gallery);
void afc_print_markdown(FILE *stream, const afc_document *document);
void afc_print_latex(FILE *stream, const afc_document *document, const afc_gallery *gallery);

/* tables/NAME.tex, which needs only booktabs. */
void afc_print_latex_table(FILE *stream, const afc_sheet *sheet);

#endif
