/* SplitMix64 (Steele, Lea and Flood, 2014): a seed gives the same numbers on every machine. */
#ifndef AFC_BASE_RANDOM_H
#define AFC_BASE_RANDOM_H

#include <stdint.h>

typedef struct afc_random {
    uint64_t state; /* starts as the seed */
} afc_random;

static inline uint64_t afc_random_bits(afc_random *random) {
    uint64_t z = random->state += 0x9e3779b97f4a7c15U;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebU;
    return z ^ (z >> 31);
}

/* Uniform in [low, high). */
static inline double afc_random_real(afc_random *random, double low, double high) {
    return low + (high - low) * (double)(afc_random_bits(random) >> 11) * 0x1p-53;
}

/* Uniform in 0, ..., count - 1. */
static inline int32_t afc_random_below(afc_random *random, int32_t count) {
    return (int32_t)(afc_random_bits(random) % (uint64_t)count);
}

#endif
