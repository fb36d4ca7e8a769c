#include "rings/hydro/arcs.h"

#ifdef __OPENCL_VERSION__
/* An item keeps to its own cells. */
Arc arc_after(const Sieve *sieve, Arc last) { return (Arc){0, last.n > 0 ? 0 : sieve->n}; }
#else
enum { STRIDE = 4 * LINE_DOUBLES };

/* Positive numbers are in the order of their bits. */
static inline bool any_is_dense(const Sieve *sieve, int first, int count) {
    const Bits thin = bits_of(sieve->thin);
    ConstCells a = sieve->density[0] + first, b = sieve->density[1] + first,
               c = sieve->density[2] + first;
    Bits borrowed = 0;
#pragma omp simd reduction(| : borrowed)
    for (int k = 0; k < count; k++)
        borrowed |= thin - bits_of(greater(a[k], greater(b[k], c[k])));
    return borrowed >> 63;
}

Arc arc_after(const Sieve *sieve, Arc last) {
    const int n = sieve->n, whole = n - n % LINE_DOUBLES; /* any cells beyond count as dense */
    int first = last.first + last.n;
    if (sieve->thin == 0.0)
        return (Arc){first, n - first};
    while (first + STRIDE <= whole && !any_is_dense(sieve, first, STRIDE))
        first += STRIDE;
    while (first < whole && !any_is_dense(sieve, first, LINE_DOUBLES))
        first += LINE_DOUBLES;
    int end = first + LINE_DOUBLES;
    while (end < whole && any_is_dense(sieve, end, LINE_DOUBLES))
        end += LINE_DOUBLES;
    return (Arc){first, (end < whole ? end : n) - first};
}
#endif
