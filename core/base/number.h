/* Numbers that a user typed. `what` names the value in the message. */
#ifndef AFC_BASE_NUMBER_H
#define AFC_BASE_NUMBER_H

#include "base/error.h"

#include <stdint.h>

/* A finite decimal number and nothing else. Fortran's 1d-8 is accepted. */
bool afc_parse_real(const char *text, const char *what, double *value, afc_error *error);

bool afc_parse_integer(const char *text, const char *what, int64_t minimum, int64_t maximum,
                       int64_t *value, afc_error *error);

#endif
