/* Growing arrays. A list starts as {0}, and its owner frees its items. */
#ifndef AFC_BASE_LIST_H
#define AFC_BASE_LIST_H

#include "base/memory.h"

#define AFC_LIST(type)                                                                             \
    struct {                                                                                       \
        type *items;                                                                               \
        size_t count, capacity;                                                                    \
    }

/* The new last item of such a list, for the caller to fill. */
#define AFC_PUSH(list)                                                                             \
    (AFC_RESERVE((list).items, (list).capacity, (list).count + 1), &(list).items[(list).count++])

#endif
