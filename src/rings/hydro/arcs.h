/* Around stars, most cells hold next to nothing. Gas under gas.thin_density needs only the cheapest
 * flux, so the costly loops run over the arcs of a ring that hold something denser. An arc may take
 * in thin cells too: what a cell or a face gets never depends on the arcs. */
#pragma once

#include "rings/ring.h"

typedef struct {
    int first, n;
} Arc;

/* Arcs are where any of three rings is dense. They may be the same ring. */
typedef struct {
    ConstCells density[3];
    double thin;
    int n;
} Sieve;

static inline Sieve sieve_of(const Model *model, ConstCells a, ConstCells b, ConstCells c) {
    return (Sieve){{a, b, c}, model->gas.thin_density, model->grid.nphi};
}

/* The first after `last`, in whole cache lines; or one with no cells. */
Arc arc_after(const Sieve *sieve, Arc last);

/* Likewise, of the arcs that hold every place where all three rings are thin. */
Arc thin_arc_after(const Sieve *sieve, Arc last);

#define EACH_ARC_BY(after, arc, sieve)                                                             \
    Arc arc = after(sieve, (Arc){0, 0});                                                           \
    (arc).n > 0;                                                                                   \
    (arc) = after(sieve, arc) /* NOLINT(bugprone-macro-parentheses) */
#define EACH_ARC(arc, sieve) EACH_ARC_BY(arc_after, arc, sieve)
#define EACH_THIN_ARC(arc, sieve) EACH_ARC_BY(thin_arc_after, arc, sieve)
