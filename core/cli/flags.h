/* The flags of the command line, in the order of --help. */
#ifndef AFC_CLI_FLAGS_H
#define AFC_CLI_FLAGS_H

#include <stdbool.h>
#include <stdio.h>

/* What the program is asked to do. */
typedef enum afc_mode {
    AFC_MODE_SUITE = 1 << 0,
    AFC_MODE_PROBLEM = 1 << 1,
    AFC_MODE_CHECK = 1 << 2,
    AFC_MODE_REPLAY = 1 << 3,
    AFC_MODE_REPORT = 1 << 4,
    AFC_MODE_NEW_PLUGIN = 1 << 5,
    AFC_MODE_LIST = 1 << 6,
    AFC_MODE_HELP = 1 << 7,
    AFC_MODE_VERSION = 1 << 8,
    AFC_MODE_PYTHON_PATH = 1 << 9,
    AFC_MODE_EXPORT = 1 << 10,
} afc_mode;

typedef struct afc_flag {
    const char *name;
    const char *value; /* what --help calls its value, in brackets if optional; or NULL */
    const char *summary;
    unsigned allowed;    /* the modes in which it means something */
    afc_mode selects;    /* the mode that it chooses, or 0 */
    const char *heading; /* starts a group in --help; else NULL */
} afc_flag;

static inline bool afc_flag_needs_value(const afc_flag *flag) {
    return flag->value && *flag->value != '[';
}

/* Ends with a NULL name. */
extern const afc_flag afc_flags[];

void afc_print_help(FILE *stream);

#endif
