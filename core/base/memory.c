#include "base/memory.h"

#include "base/cgroup.h"
#include "base/system.h"

#include <math.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

enum { CACHE_LINE = 64, ALIGNED_FROM = 512, HUGE_FROM = 1 << 18 };

void afc_out_of_memory(void) {
    fputs("afcbench: out of memory\n", stderr);
    _exit(AFC_ENVIRONMENT);
}

static size_t checked_size(size_t count, size_t item_size) {
    if (item_size != 0 && count > PTRDIFF_MAX / item_size) {
        afc_out_of_memory();
    }
    return count * item_size > 0 ? count * item_size : 1;
}

void *afc_allocate(size_t count, size_t item_size) {
    const size_t bytes = checked_size(count, item_size);
    const size_t lines = (bytes + CACHE_LINE - 1) / CACHE_LINE;
    void *memory =
        bytes >= ALIGNED_FROM ? aligned_alloc(CACHE_LINE, lines * CACHE_LINE) : malloc(bytes);
    if (!memory) {
        afc_out_of_memory();
    }
    if (bytes >= HUGE_FROM) {
        afc_advise_huge_pages(memory, bytes); /* spares a pass its page faults and TLB misses */
    }
    return memset(memory, 0, bytes);
}

void *afc_duplicate(const void *items, size_t count, size_t item_size) {
    void *copy = afc_allocate(count, item_size);
    return count > 0 ? memcpy(copy, items, count * item_size) : copy;
}

void *afc_reserve(void *items, size_t *capacity, size_t needed, size_t item_size) {
    if (items && needed <= *capacity) {
        return items;
    }
    *capacity = needed > 2 * *capacity ? needed : 2 * *capacity;
    void *grown = realloc(items, checked_size(*capacity, item_size));
    if (!grown) {
        afc_out_of_memory();
    }
    return grown;
}

char *afc_strdup(const char *text) { return afc_duplicate(text, strlen(text) + 1, 1); }

char *afc_strndup(const char *text, size_t length) {
    const size_t kept = strnlen(text, length);
    return memcpy(afc_allocate(kept + 1, 1), text, kept);
}

char *afc_format(const char *format, ...) {
    char *text = NULL;
    va_list arguments;
    va_start(arguments, format);
    const int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    if (length < 0) {
        afc_out_of_memory();
    }
    return text;
}

void afc_free(const void *memory) { free((void *)memory); }

void afc_map_large_arrays(void) { afc_keep_freed_memory(false); }

static double soft_limit(const struct rlimit *limit) {
    return limit->rlim_cur == RLIM_INFINITY ? INFINITY : (double)limit->rlim_cur;
}

double afc_address_limit(void) {
    struct rlimit space, data;
    const bool known = getrlimit(RLIMIT_AS, &space) == 0 && getrlimit(RLIMIT_DATA, &data) == 0;
    return known ? fmin(soft_limit(&space), soft_limit(&data)) : INFINITY;
}

double afc_memory_limit(void) {
    static _Atomic double granted; /* read once, as it takes many files */
    if (granted == 0) {
        granted = fmin((double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE),
                       afc_cgroup_memory(afc_linux_root()));
    }
    return fmin(granted, afc_address_limit());
}

bool afc_has_room(size_t bytes) {
    void *probe = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANON, -1, 0);
    return probe != MAP_FAILED && munmap(probe, bytes) == 0;
}

bool afc_memory_fits(double bytes, const char *what, afc_error *error) {
    const double gibibyte = 1024.0 * 1024.0 * 1024.0;
    const double limit = afc_memory_limit();
    if (bytes > limit) {
        return AFC_FAIL(error, AFC_ENVIRONMENT,
                        "%s needs about %.3g GiB of memory, and there are %.3g GiB", what,
                        bytes / gibibyte, limit / gibibyte);
    }
    return true;
}
