/* The series of a study that other codes compute: the keys `solution`, `command`, `field` and
 * `label`. With a dot, as in `solution.NAME`, they make a further series of that label. */
#ifndef AFC_RUN_SUITE_OUTSIDE_H
#define AFC_RUN_SUITE_OUTSIDE_H

#include "base/list.h"
#include "base/names.h"

/* Owns all. It is a series if it has files or a command. */
typedef struct afc_outside {
    char *name; /* what follows the dot, or "" */
    char *label;
    afc_names files;
    char *command;
    char *folder; /* in which the command runs; NULL for the current one */
    char *field;
} afc_outside;

typedef AFC_LIST(afc_outside) afc_outsides;

bool afc_outsides_have_key(const char *key);

/* As afc_study_set, for such a key. */
bool afc_outsides_set(afc_outsides *all, const char *key, const char *value, const char *folder,
                      afc_error *error);

/* Replaces what `given` sets. */
void afc_outsides_override(afc_outsides *all, const afc_outsides *given);
void afc_outsides_free(afc_outsides *all);

bool afc_outsides_have_files(const afc_outsides *all);
bool afc_outsides_have_command(const afc_outsides *all);

static inline bool afc_outside_is_series(const afc_outside *outside) {
    return outside->files.count > 0 || outside->command;
}

const char *afc_outside_label(const afc_outside *outside);

/* Its own, or else that of the key without a dot. NULL for none. */
const char *afc_outside_field(const afc_outsides *all, const afc_outside *outside);

#endif
