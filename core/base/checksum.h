/* 64-bit FNV-1a, to notice that an input has changed. It is no defence against forgery. */
#ifndef AFC_BASE_CHECKSUM_H
#define AFC_BASE_CHECKSUM_H

#include "base/error.h"

#include <stddef.h>
#include <stdint.h>

#define AFC_CHECKSUM_START UINT64_C(0xcbf29ce484222325)

uint64_t afc_checksum_add(uint64_t checksum, const void *bytes, size_t count);
bool afc_checksum_file(const char *path, uint64_t *checksum, afc_error *error);

#endif
