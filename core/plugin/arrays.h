/* What a limiter reads, as named arrays without padding: the form that Python gets, from the bridge
 * and from a counterexample's file alike. The bridge compiles this too, so it uses the public
 * header alone. */
#ifndef AFC_PLUGIN_ARRAYS_H
#define AFC_PLUGIN_ARRAYS_H

#include "afcbench/plugin.h"

/* The values are NumPy's codes. */
typedef enum afc_item_type {
    AFC_ITEM_REAL = 'd',
    AFC_ITEM_INDEX = 'i',
    AFC_ITEM_FLAG = '?',
} afc_item_type;

typedef struct afc_named_array {
    char name[32];
    afc_item_type type;
    const void *items; /* borrowed */
    size_t count;
} afc_named_array;

typedef struct afc_named_arrays {
    size_t count;
    afc_named_array items[48];
} afc_named_arrays;

/* The places of the bits of `needs`: each afc_matrix_kind, and these. */
enum {
    AFC_NEEDS_DATA_BOUNDS = 30,
    AFC_NEEDS_COEFFICIENTS = 31,
};

/* What afcbench computes only when asked in `update`. Each is NULL unless it is needed. */
typedef struct afc_extras {
    afc_vector *convection;
    double *reaction, *source;
    double *data_bounds;
} afc_extras;

/* For `setup`. The arrays live as long as the context. */
afc_named_arrays afc_arrays_of_context(afc_context *context, uint32_t needs, afc_extras *extras);

/* For `update`. */
void afc_extras_update(afc_context *context, const afc_extras *extras);

/* What changes from one pass to the next. `u` and `fluxes` may be NULL. */
afc_named_arrays afc_arrays_of_pass(const afc_context *context, const double *u,
                                    const afc_fluxes *fluxes);

size_t afc_array_bytes(const afc_named_array *array);

#endif
