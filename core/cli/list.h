/* --list */
#ifndef AFC_CLI_LIST_H
#define AFC_CLI_LIST_H

#include "cli/options.h"

/* Prints the suites, problems, meshes and plugins that have a name. */
void afc_print_list(FILE *stream, afc_output_format format);

#endif
