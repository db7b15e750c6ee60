/* Which of a file's arrays is read. Readers offer each array as they come to it. */
#ifndef AFC_FORMATS_CHOICE_H
#define AFC_FORMATS_CHOICE_H

#include "base/names.h"

#include <stdint.h>

typedef struct afc_array_header {
    const char *name;
    bool per_cell;
    int32_t n_components;
} afc_array_header;

/* With neither `name` nor `mesh_only` set, the first nodal scalar is taken. */
typedef struct afc_array_choice {
    bool mesh_only;
    char *name;        /* owned */
    bool guessed;      /* the name is that of the first nodal scalar */
    afc_names scalars; /* the nodal ones offered so far, but for those that only number things */
    afc_names others;
} afc_array_choice;

/* Whether this is the array to read. */
bool afc_array_choice_offer(afc_array_choice *choice, afc_array_header array);

/* Fails if the name was guessed and there are several nodal scalars. */
bool afc_array_choice_is_clear(const afc_array_choice *choice, afc_error *error);

/* Says that no array was taken, and which there are. */
void afc_array_choice_fail(const afc_array_choice *choice, afc_error *error);

void afc_array_choice_free(afc_array_choice *choice);

#endif
