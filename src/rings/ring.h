/* One ring, and the team that works on it.
 *
 * Everything in this folder is compiled twice. On a processor the team is one thread, and a loop
 * over EACH cell is vectorised. On a device it is a work group with an item for each cell, and they
 * all run the same function. An item may use what it wrote itself; to read another's cells it must
 * first call team_wait(). Only the leader writes what belongs to the whole ring.
 *
 * Keep waits and team sums out of any branch but on a constant of the program or team_may_skip(),
 * and loop over no cells instead. OpenCL allows them in a branch that the whole team takes, but
 * PoCL 3 miscompiles those that hold further loops of waits.
 */
#pragma once

#include "rings/shapes.h"
#include "rings/team.h"

typedef GLOBAL void *Buffer;
typedef GLOBAL double *Cells;
typedef const GLOBAL double *ConstCells;

typedef struct {
    const Model *model;
    Site site;
    int j, l;           /* in the tile */
    int grid_j, grid_l; /* in the grid */
    int n;              /* cells */
    ptrdiff_t pitch;
    Rotation rotation;
    double volume; /* of each cell */
    Cells scratch; /* fields for this ring alone */
} Ring;

/* What a task does to each ring of its tile. `blocks` is a struct of Buffers. */
typedef void RingFunction(const Ring *ring, const void *args, const void *blocks);

static inline Ring ring_at(Site site, int j, int l, Cells scratch) {
    const Model *model = site.model;
    const int grid_j = site.tile->j0 + j, grid_l = site.tile->l0 + l;
    return (Ring){model,
                  site,
                  j,
                  l,
                  grid_j,
                  grid_l,
                  model->grid.nphi,
                  model->pitch,
                  site_rotation(site, model->grid.r.centre[grid_j]),
                  grid_volume(&model->grid, grid_j, grid_l),
                  scratch};
}

/* The length of a loop that stands in for a branch. */
static inline int cells_if(bool wanted, int n) { return wanted ? n : 0; }

/* The same ring, with no cells unless it is wanted. */
static inline Ring ring_if(const Ring *ring, bool wanted) {
    Ring copy = *ring;
    copy.n = cells_if(wanted, ring->n);
    return copy;
}

static inline size_t ring_number(const Ring *ring) {
    return ring_index(ring->site.tile, ring->j, ring->l);
}

/* This ring, in a block that one of the functions of shapes.h describes. */
#define RING_IN(ring, shape, memory) block_ring(shape((ring)->site, memory), (ring)->j, (ring)->l)

static inline bool ring_is_main(const Ring *ring) {
    return grid_ring_is_main(&ring->model->grid, ring->grid_j, ring->grid_l);
}

static inline bool ring_on_boundary(const Ring *ring, Side side) {
    return model_on_boundary(ring->model, side, ring->grid_j, ring->grid_l);
}

/* Of what each member has found in its own cells. The whole team must call these. */
POINT double team_sum(const Ring *ring, double mine) {
    team_combine(ring->model, &mine, 1, false);
    return mine;
}
POINT double team_peak(const Ring *ring, double mine) {
    team_combine(ring->model, &mine, 1, true);
    return mine;
}

/* Up to MOST_TEAM_SUMS sums for the waits of one. They replace the array's values. */
#define TEAM_SUMS(ring, array)                                                                     \
    team_combine((ring)->model, array, sizeof(array) / sizeof *(array), false)

/* This member's parts of a sum and of a dot product. */
static inline double own_sum(int n, ConstCells field) {
    double sum = 0.0;
#pragma omp simd reduction(+ : sum)
    for (EACH(k, n))
        sum += field[k];
    return sum;
}

static inline double own_dot(int n, ConstCells a, ConstCells b) {
    double sum = 0.0;
#pragma omp simd reduction(+ : sum)
    for (EACH(k, n))
        sum += a[k] * b[k];
    return sum;
}

static inline double field_sum(const Ring *ring, ConstCells field) {
    return team_sum(ring, own_sum(ring->n, field));
}

static inline double field_dot(const Ring *ring, ConstCells a, ConstCells b) {
    return team_sum(ring, own_dot(ring->n, a, b));
}

/* Or zero, if that is greater. */
static inline double field_peak(const Ring *ring, ConstCells field) {
    const int n = ring->n;
    double peak = 0.0;
#pragma omp simd reduction(max : peak)
    for (EACH(k, n))
        peak = greater(peak, field[k]);
    return team_peak(ring, peak);
}

static inline void field_copy(int n, ConstCells from, Cells to) {
#pragma omp simd
    for (EACH(k, n))
        to[k] = from[k];
}

static inline void field_fill(int n, double value, Cells field) {
    for (EACH(k, n))
        field[k] = value;
}

static inline Cells field_clear(int n, Cells field) {
    field_fill(n, 0.0, field);
    return field;
}

/* Sets the periodic ghosts of a field of n cells. */
static inline void wrap_ghosts(Cells field, int n) {
#ifdef __OPENCL_VERSION__
    for (EACH(k, n)) {
        if (k < PHI_GHOSTS)
            field[n + k] = field[k];
        if (k >= n - PHI_GHOSTS)
            field[k - n] = field[k];
    }
#else
    for (int k = 0; k < PHI_GHOSTS; k++) {
        field[-1 - k] = field[n - 1 - k];
        field[n + k] = field[k];
    }
#endif
}
