/* A stream that collects its text in memory. It must not move while it is open. */
#ifndef AFC_REPORTS_BUFFER_H
#define AFC_REPORTS_BUFFER_H

#include "base/memory.h"

#include <stdio.h>

typedef struct afc_buffer {
    FILE *stream;
    char *bytes;
    size_t size;
} afc_buffer;

static inline FILE *afc_buffer_open(afc_buffer *buffer) {
    buffer->stream = open_memstream(&buffer->bytes, &buffer->size);
    if (!buffer->stream) {
        afc_out_of_memory();
    }
    return buffer->stream;
}

/* Returns `bytes`, which end in a zero and which the caller frees. */
static inline char *afc_buffer_close(afc_buffer *buffer) {
    if (ferror(buffer->stream) || fclose(buffer->stream) != 0) {
        afc_out_of_memory();
    }
    return buffer->bytes;
}

#endif
