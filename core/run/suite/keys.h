/* The keys that a section of a suite file may have. */
#ifndef AFC_RUN_SUITE_KEYS_H
#define AFC_RUN_SUITE_KEYS_H

#include "text/ini.h"

/* As afc_ini_check_keys, but "set.NAME" among `known` admits every key that starts with "set.". */
bool afc_section_check_keys(const afc_ini *ini, const afc_ini_section *section,
                            const char *const *known, afc_error *error);

/* Whether `key` is among `known` in that sense. */
bool afc_key_is_known(const char *key, const char *const *known);

#endif
