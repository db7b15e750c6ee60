/* One output of a compiled program, as a function in another language. Private to problem/export/.
 */
#ifndef AFC_PROBLEM_EXPORT_PRINTER_H
#define AFC_PROBLEM_EXPORT_PRINTER_H

#include "problem/export/language.h"
#include "problem/expression/program.h"

#include <stdio.h>

/* The arguments, in their order. The program's inputs are the components of the normal. */
typedef struct afc_signature {
    int32_t dim;
    bool has_time, has_solution, has_normal;
    double time; /* stands for t where that is no argument */
} afc_signature;

typedef struct afc_code {
    const afc_language *language;
    FILE *out;
} afc_code;

/* Fails if the language lacks a function that the output needs. */
bool afc_print_function(const afc_code *code, const char *name, afc_signature signature,
                        const afc_program *program, int32_t output, afc_error *error);

/* The vector NAME of the functions PREFIXx, PREFIXy, ..., or the symmetric matrix of PREFIXxx,
 * PREFIXxy, ..., for a language that has vectors. */
void afc_print_array(const afc_code *code, const char *name, const char *prefix,
                     afc_signature signature, bool is_matrix);

#endif
