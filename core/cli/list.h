/* --list */
#ifndef AFC_CLI_LIST_H
#define AFC_CLI_LIST_H

#include "cli/options.h"

/* Prints the suites, problems, meshes and plugins that have a name. */
void afc_print_list(FILE *stream, afc_output_format format);

/* Prints all that is known of each suite, problem, mesh and plugin of that name, or of the file. */
bool afc_print_entry(FILE *stream, const char *name, afc_output_format format, afc_error *error);

#endif
