/* Arrays in HDF5 files. The library takes long to load, so that waits until a file needs it. */
#ifndef AFC_FORMATS_HDF5_H
#define AFC_FORMATS_HDF5_H

#include "formats/numbers.h"

enum { AFC_MAX_RANK = 8 };

/* Part of an array of `rank` dimensions; with rank 0, all of it. */
typedef struct afc_slab {
    size_t rank;
    uint64_t start[AFC_MAX_RANK], stride[AFC_MAX_RANK], count[AFC_MAX_RANK];
} afc_slab;

/* The part must have `count` numbers. */
bool afc_hdf5_read(const char *path, const char *name, const afc_slab *slab, size_t count,
                   afc_numbers *numbers, afc_error *error);

#endif
