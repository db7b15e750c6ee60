/* A new plugin's folder, for --new-plugin. */
#ifndef AFC_PLUGIN_KIT_H
#define AFC_PLUGIN_KIT_H

#include "base/error.h"

#include <stdio.h>

/* The kinds that have a template, and NULL. */
extern const char *const afc_plugin_kinds[];

/* Writes NAME.c and a Makefile into `folder`, whose last part is NAME, and the next steps to
 * `instructions`. Creates the folder if need be, and overwrites nothing. `kind` may be NULL for the
 * first. */
bool afc_new_plugin(const char *folder, const char *kind, FILE *instructions, afc_error *error);

#endif
