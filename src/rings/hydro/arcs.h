/* Around stars, most cells hold next to nothing. Gas under gas.thin_density needs only the cheapest
 * flux, so the costly loops run over the arcs of a ring that hold something denser. An arc may take
 * in thin cells too: what a cell or a face gets never depends on the arcs. On a device, each cell
 * is an arc of its own. */
#pragma once

#include "rings/ring.h"

typedef struct {
    int first, n;
} Arc;

/* One thread, or one work item, has all the cells of an arc. Its own arcs make up its part of so
 * many cells.
 * NOLINTBEGIN(bugprone-macro-parentheses): `k` and `arc` are the names of new variables */
#ifdef __OPENCL_VERSION__
#define EACH_IN_ARC(k, n)                                                                          \
    int k = 0, is_left = (n) > 0;                                                                  \
    is_left;                                                                                       \
    is_left = false
#define EACH_OWN_ARC(arc, cells)                                                                   \
    Arc arc = {team_member(), 1};                                                                  \
    arc.n > 0 && arc.first < (cells);                                                              \
    arc = (Arc) { arc.first + TEAM, TEAM < NPHI }
#else
#define EACH_IN_ARC(k, n)                                                                          \
    int k = 0;                                                                                     \
    k < (n);                                                                                       \
    k++
#define EACH_OWN_ARC(arc, cells)                                                                   \
    Arc arc = {0, cells};                                                                          \
    arc.n > 0;                                                                                     \
    arc.n = 0
#endif
/* NOLINTEND(bugprone-macro-parentheses) */

/* Arcs are where any of three rings is dense. They may be the same ring. */
typedef struct {
    ConstCells density[3];
    double thin;
    int n;
} Sieve;

static inline Sieve sieve_of(const Model *model, ConstCells a, ConstCells b, ConstCells c) {
    return (Sieve){{a, b, c}, model->gas.thin_density, model->grid.nphi};
}

#ifdef __OPENCL_VERSION__
POINT bool is_thin_at(const Sieve *sieve, int k) {
    return greater(sieve->density[0][k], greater(sieve->density[1][k], sieve->density[2][k])) <=
           sieve->thin;
}

#define EACH_ARC_BY(is_thin, arc, sieve)                                                           \
    Arc arc = own_arc_from(sieve, team_member(), is_thin);                                         \
    arc.n > 0;                                                                                     \
    arc = TEAM < NPHI ? own_arc_from(sieve, arc.first + TEAM, is_thin) : (Arc) { 0, 0 }

POINT Arc own_arc_from(const Sieve *sieve, int k, bool is_thin) {
    if (TEAM >= NPHI)
        return (Arc){k, k < sieve->n && is_thin_at(sieve, k) == is_thin};
    while (k < sieve->n && is_thin_at(sieve, k) != is_thin)
        k += TEAM;
    return (Arc){k, k < sieve->n};
}

#define EACH_ARC(arc, sieve) EACH_ARC_BY(false, arc, sieve)
#define EACH_THIN_ARC(arc, sieve) EACH_ARC_BY(true, arc, sieve)
#else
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
#endif
