#ifndef AFC_REPORTS_WRITERS_CSV_H
#define AFC_REPORTS_WRITERS_CSV_H

#include <jansson.h>
#include <stdio.h>

void afc_print_runs_csv(FILE *stream, const json_t *results);
void afc_print_checks_csv(FILE *stream, const json_t *results);

#endif
