/* The little that afcbench needs of MPI. It lives in a module of its own, which is loaded only
 * under an MPI launcher, so that a plain start neither pays for MPI nor needs it installed. */
#ifndef AFC_RUN_POOL_TRANSPORT_H
#define AFC_RUN_POOL_TRANSPORT_H

#include <stdbool.h>
#include <stddef.h>

/* An error in MPI ends all ranks. */
typedef struct afc_transport {
    void (*start)(int *rank, int *count);
    void (*send)(int rank, const void *bytes, size_t size);
    /* Whether a message waits. Does not block. */
    bool (*probe)(int *rank, size_t *size);
    void (*receive)(int rank, void *bytes, size_t size);
    void (*finish)(void);
} afc_transport;

__attribute__((visibility("default"))) extern const afc_transport afcbench_transport;

#endif
