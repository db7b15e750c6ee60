/* A problem that the program makes itself: the sections and entries of a file, without its text.
 * Pass the result to afc_problem_from_file. */
#ifndef AFC_PROBLEM_BUILDER_H
#define AFC_PROBLEM_BUILDER_H

#include "text/ini.h"

/* `label` stands for the file in messages. */
afc_ini *afc_builder_start(const char *label);

/* Begins a section; `name` may be "". Kinds and keys are in lower case. */
void afc_builder_section(afc_ini *file, const char *kind, const char *name);

/* Adds an entry to the latest section. */
void afc_builder_set(afc_ini *file, const char *key, const char *format, ...) AFC_PRINTF(3);

#endif
