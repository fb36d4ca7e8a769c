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

#define EACH_ARC(arc, sieve)                                                                       \
    Arc arc = arc_after(sieve, (Arc){0, 0});                                                       \
    (arc).n > 0;                                                                                   \
    (arc) = arc_after(sieve, arc) /* NOLINT(bugprone-macro-parentheses) */
