/* The team that works on a ring: one thread, or a work group. ring.h has the rules. */
#pragma once

#include "rings/model.h"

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

/* For a count that may be more than a ring's cells. */
#define EACH_OF_MANY(i, n)                                                                         \
    int i = team_member();                                                                         \
    i < (n);                                                                                       \
    i += TEAM

static inline bool team_leads(void) { return team_member() == 0; }
static inline void team_wait(void) { barrier(CLK_LOCAL_MEM_FENCE | CLK_GLOBAL_MEM_FENCE); }
static inline bool team_is_alone(void) { return false; }

#ifdef POCL_DEVICE_ADDRESS_BITS
static inline bool team_may_skip(bool unwanted) { return false; }
#else
static inline bool team_may_skip(bool unwanted) { return unwanted; }
#endif

#if defined(__NV_CL_C_VERSION) && __clang_major__ >= 7
/* NVIDIA's items work in warps, which can read one another's registers. */
enum { WARP = 32, WARPS = (TEAM + WARP - 1) / WARP, DOUBLES_FOR_SUMS = MOST_TEAM_SUMS * WARPS };

POINT int from_lane_apart(int apart, int mine) {
    int theirs;
    __asm__ volatile("shfl.sync.bfly.b32 %0, %1, %2, 31, -1;"
                     : "=r"(theirs)
                     : "r"(mine), "r"(apart));
    return theirs;
}

POINT double combined_in_warp(bool by_peak, double mine) {
    UNROLLED
    for (int apart = 1; apart < WARP; apart *= 2) {
        const int2 own = as_int2(mine);
        const double other =
            as_double((int2)(from_lane_apart(apart, own.x), from_lane_apart(apart, own.y)));
        mine = by_peak ? greater(mine, other) : mine + other;
    }
    return mine;
}

/* In most rings most of the books get nothing, which the first wait finds out. */
POINT void team_combine(const Model *model, double values[], int count, bool by_peak) {
    const int me = team_member();
    bool has_any = false;
    UNROLLED
    for (int v = 0; v < count; v++)
        has_any |= values[v] != 0.0;
    if (!__nvvm_bar0_or(has_any))
        return;
    UNROLLED
    for (int v = 0; v < count; v++) {
        const double of_warp = combined_in_warp(by_peak, values[v]);
        if (me % WARP == 0)
            model->shared[v * WARPS + me / WARP] = of_warp;
    }
    team_wait();
    UNROLLED
    for (int v = 0; v < count; v++) {
        const __local double *of_warps = model->shared + v * WARPS;
        values[v] = of_warps[0];
        UNROLLED
        for (int w = 1; w < WARPS; w++)
            values[v] = by_peak ? greater(values[v], of_warps[w]) : values[v] + of_warps[w];
    }
}
#else
/* Each value is reduced by this many items, and then by all. It needs one team to a group. */
enum { SQUAD = 8, DOUBLES_FOR_SUMS = MOST_TEAM_SUMS * (TEAM + SQUAD) };

POINT double combined_by(bool by_peak, const __local double *values, int count, int stride) {
    double all = values[0];
    ROLLED
    for (int i = 1; i < count; i++)
        all = by_peak ? greater(all, values[i * stride]) : all + values[i * stride];
    return all;
}

POINT void team_combine(const Model *model, double values[], int count, bool by_peak) {
    __local double *items = model->shared, *squads = items + MOST_TEAM_SUMS * TEAM;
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
#endif
#else
#define EACH(k, n)                                                                                 \
    int k = 0;                                                                                     \
    (k) < (n);                                                                                     \
    (k)++ /* NOLINT(bugprone-macro-parentheses) */

#define EACH_OF_MANY EACH

static inline bool team_leads(void) { return true; }
static inline void team_wait(void) {}
static inline bool team_is_alone(void) { return true; }

/* For a branch around code that waits, which the whole team takes. PoCL never skips, so that code
 * must itself do nothing where it is unwanted. */
static inline bool team_may_skip(bool unwanted) { return unwanted; }

static inline void team_combine(const Model *model, const double values[], int count,
                                bool by_peak) {
    (void)model, (void)values, (void)count, (void)by_peak;
}
#endif
