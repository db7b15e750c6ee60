/* The record of what afcbench wrote into a result folder: a line "CHECKSUM NAME" per file. A line
 * is appended before its file appears, so the record holds whenever a process is killed. */
#ifndef AFC_REPORTS_MANIFEST_H
#define AFC_REPORTS_MANIFEST_H

#include <jansson.h>
#include <stdbool.h>
#include <stdio.h>

#define AFC_MANIFEST_NAME "afcbench.manifest"

/* In memory, a manifest is an object of names, each with an object whose keys are checksums. */
void afc_manifest_add(json_t *manifest, const char *name, const char *checksum);
bool afc_manifest_has(const json_t *manifest, const char *name, const char *checksum);

/* Adds the lines of the stream. False if it is neither empty nor a manifest. */
bool afc_manifest_load(json_t *manifest, FILE *stream);
void afc_manifest_print(FILE *stream, json_t *manifest);

/* Appends a line to the open file, under a lock. False with errno set if that fails. */
bool afc_manifest_append(int descriptor, const char *name, const char *checksum);

#endif
