/* Conveniences for the passes of a limiter. None of this is part of the ABI. */
#ifndef AFCBENCH_PLUGIN_KERNEL_H
#define AFCBENCH_PLUGIN_KERNEL_H

#include <math.h>

/* Compiles a function for several instruction sets, and picks one when it is loaded. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) &&                            \
    !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__) && __GNUC__ >= 11
#define AFC_VECTORISED __attribute__((target_clones("arch=x86-64-v4", "avx2", "default")))
#else
#define AFC_VECTORISED
#endif

/* Unlike fmin and fmax, these compile to one vector instruction. */
static inline double afc_min(double a, double b) { return a < b ? a : b; }
static inline double afc_max(double a, double b) { return a > b ? a : b; }

/* min(1, q / p) for p and q of one sign, and 1 if p is 0. The quotient cannot overflow. */
static inline double afc_limited_ratio(double q, double p) {
    const int limits = fabs(q) < fabs(p);
    return (limits ? q : 1.0) / (limits ? p : 1.0);
}

#endif
