/* One ring, and the team that works on it.
 *
 * Everything in this folder is compiled twice. On a processor the team is one thread, and a loop
 * over EACH cell is vectorised. On a device it is a work group with an item for each cell, and they
 * all run the same function. An item may use what it wrote itself; to read another's cells it must
 * first call team_wait(). Only the leader writes what belongs to the whole ring.
 *
 * Keep waits and team sums out of any branch but on a constant of the program, and loop over no
 * cells instead. OpenCL allows them in a branch that the whole team takes, but PoCL 3 miscompiles
 * those that hold further loops of waits.
 */
#pragma once

#include "rings/shapes.h"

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

enum { MOST_TEAM_SUMS = 8 };

#ifdef __OPENCL_VERSION__
/* A work group is TEAMS teams of TEAM items, interleaved. Both are constants of the program. */
static inline int team_member(void) { return get_local_id(0) / TEAMS; }

/* A loop that is plainly not one costs a card fewer registers; and so does one that is not
 * unrolled. In a program that has the run's layout, none is longer than a ring. */
#if defined(LAYOUT) && TEAM >= NPHI
#define EACH(k, n)                                                                                 \
    int k = team_member(), is_due = k < (n);                                                       \
    is_due;                                                                                        \
    is_due = false
#else
#define EACH(k, n)                                                                                 \
    int k = team_member();                                                                         \
    k < (n);                                                                                       \
    k += get_local_size(0) / TEAMS
#endif

static inline bool team_leads(void) { return team_member() == 0; }
static inline void team_wait(void) { barrier(CLK_LOCAL_MEM_FENCE | CLK_GLOBAL_MEM_FENCE); }
static inline bool team_is_alone(void) { return false; }

#ifdef POCL_DEVICE_ADDRESS_BITS
static inline bool team_may_skip(bool unwanted) { return false; }
#else
static inline bool team_may_skip(bool unwanted) { return unwanted; }
#endif

/* Each value is reduced by this many items, and then by all. It needs one team to a group. */
enum { SQUAD = 8, DOUBLES_FOR_SUMS = MOST_TEAM_SUMS * (TEAM + SQUAD) };

POINT double combined_by(bool by_peak, const __local double *values, int count, int stride) {
    double all = values[0];
    ROLLED
    for (int i = 1; i < count; i++)
        all = by_peak ? greater(all, values[i * stride]) : all + values[i * stride];
    return all;
}

POINT void team_combine(const Ring *ring, double values[], int count, bool by_peak) {
    __local double *items = ring->model->shared, *squads = items + MOST_TEAM_SUMS * TEAM;
    const int me = team_member();
    UNROLLED
    for (int v = 0; v < count; v++)
        items[v * TEAM + me] = values[v];
    team_wait();
    if (me < count * SQUAD)
        squads[me] =
            combined_by(by_peak, items + me / SQUAD * TEAM + me % SQUAD, TEAM / SQUAD, SQUAD);
    team_wait();
    UNROLLED
    for (int v = 0; v < count; v++)
        values[v] = combined_by(by_peak, squads + v * SQUAD, SQUAD, 1);
}
#else
#define EACH(k, n)                                                                                 \
    int k = 0;                                                                                     \
    (k) < (n);                                                                                     \
    (k)++ /* NOLINT(bugprone-macro-parentheses) */

static inline bool team_leads(void) { return true; }
static inline void team_wait(void) {}
static inline bool team_is_alone(void) { return true; }

/* For a branch around code that waits, which the whole team takes. PoCL never skips, so that code
 * must itself do nothing where it is unwanted. */
static inline bool team_may_skip(bool unwanted) { return unwanted; }

static inline void team_combine(const Ring *ring, const double values[], int count, bool by_peak) {
    (void)ring, (void)values, (void)count, (void)by_peak;
}
#endif

/* Of what each member has found in its own cells. The whole team must call these. */
POINT double team_sum(const Ring *ring, double mine) {
    team_combine(ring, &mine, 1, false);
    return mine;
}
POINT double team_peak(const Ring *ring, double mine) {
    team_combine(ring, &mine, 1, true);
    return mine;
}

/* Up to MOST_TEAM_SUMS sums for the waits of one. They replace the array's values. */
#define TEAM_SUMS(ring, array) team_combine(ring, array, sizeof(array) / sizeof *(array), false)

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
