/* What the program calls. `results` is the document of docs/results.md, and is never changed. */
#ifndef AFC_REPORTS_REPORT_H
#define AFC_REPORTS_REPORT_H

#include "reports/folder.h"

#include <jansson.h>

enum { AFC_RESULTS_SCHEMA = 1 };

/* Reads a results.json. One that is damaged, or of a newer schema, is bad input. */
json_t *afc_results_read(const char *path, afc_error *error);

/* The caller flushes the stream and checks it for errors. */
void afc_print_text(FILE *stream, const json_t *results);
void afc_print_json(FILE *stream, const json_t *results);
void afc_print_csv(FILE *stream, const json_t *results);

/* Writes results.json. */
bool afc_write_results(afc_folder *folder, const json_t *results, afc_error *error);

bool afc_write_junit(const char *path, const json_t *results, afc_error *error);

typedef struct afc_report_options {
    bool pdf; /* also draw the figures as PDF, and compile report.tex */
    int jobs; /* how many gnuplot processes may run at once */
} afc_report_options;

/* Writes everything else: results.csv, index.html, summary.md, report.tex, tables/ and figures/,
 * and removes what is left of an earlier report. Says on standard error where the page is. A
 * missing or failing gnuplot or pdflatex is a warning. */
bool afc_write_report(afc_folder *folder, const json_t *results, const afc_report_options *options,
                      afc_error *error);

#endif
