#include "codelets/smoother.h"

#include <string.h>

/* Up to LANES rings of one colour, and space to work on them. */
typedef struct {
    int n, count;
    int j[LANES], l[LANES];
    CyclicFactor *factors;
    double *field[LANES], *zeros;
    Lanes *lanes;
} Batch;

static Batch batch_before_first(const PatchView *view, Colour colour) {
    const Site site = view->patch->site;
    const ptrdiff_t pitch = site.model->pitch;
    double *space = task_scratch((2 * LANES + 1) * (size_t)pitch);
    Batch batch = {.n = site.model->grid.nphi, .lanes = (Lanes *)space};
    for (int lane = 0; lane < LANES; lane++)
        batch.field[lane] = space + (LANES + lane) * pitch;
    batch.zeros = memset(space + 2 * pitch * LANES, 0, (size_t)pitch * sizeof(double));
    batch.factors = view->factors + colour * batches_per_colour(site.tile) * (size_t)batch.n;
    return batch;
}

static bool next_batch(const Tile *tile, Colour colour, Batch *batch) {
    int j = 0, l = 0;
    if (batch->count > 0) {
        j = batch->j[batch->count - 1];
        l = batch->l[batch->count - 1] + 1;
        batch->factors += batch->n;
    }
    for (batch->count = 0; j < tile->nr; j++, l = 0)
        for (; l < tile->nz; l++) {
            if (colour_of(tile, j, l) != colour)
                continue;
            batch->j[batch->count] = j;
            batch->l[batch->count] = l;
            if (++batch->count == LANES)
                return true;
        }
    return batch->count > 0;
}

/* Spare lanes repeat the first ring. `stride` is in doubles. */
POINT void to_lanes(const Batch *batch, const double *const rings[LANES], ptrdiff_t stride,
                    double *restrict lanes) {
    const double *from[LANES];
    for (int lane = 0; lane < LANES; lane++)
        from[lane] = rings[lane < batch->count ? lane : 0];
    const int n = batch->n;
    for (int k = 0; k < n; k++)
        for (int lane = 0; lane < LANES; lane++)
            lanes[k * stride + lane] = from[lane][k];
}

POINT void from_lanes(const double *lanes, int k, double *const to[LANES]) {
#pragma GCC unroll 8
    for (int lane = 0; lane < LANES; lane++)
        to[lane][k] = lanes[(ptrdiff_t)k * LANES + lane];
}

static void solve_batch(const Batch *batch, const double *const source[LANES], Block solution) {
    const int n = batch->n;
    to_lanes(batch, source, LANES, (double *)batch->lanes);
    cyclic_solve(n, batch->factors, batch->lanes);

    double *to[LANES];
    for (int lane = 0; lane < LANES; lane++)
        to[lane] = lane < batch->count ? block_ring(solution, batch->j[lane], batch->l[lane])
                                       : batch->field[lane];
    const double *lanes = (const double *)batch->lanes;
#pragma omp simd
    for (int k = 0; k < n; k++)
        from_lanes(lanes, k, to);
    for (int lane = 0; lane < batch->count; lane++)
        wrap_ghosts(to[lane], n);
}

/* Nothing lies beyond the edge of a level, not even over a periodic seam. */
static Beside within_level(Beside beside, const PatchView *view, const double *zeros, int j,
                           int l) {
    const Patch *patch = view->patch;
    j += patch->site.tile->j0;
    l += patch->site.tile->l0;
    beside.inner = j == 0 ? zeros : beside.inner;
    beside.outer = j == patch->level_nr - 1 ? zeros : beside.outer;
    beside.lower = l == 0 ? zeros : beside.lower;
    beside.upper = l == patch->level_nz - 1 ? zeros : beside.upper;
    return beside;
}

/* sum = start + what the rings around give */
static void gather_neighbours(const PatchView *view, const double *zeros, int j, int l,
                              const double *start, double *sum) {
    const Beside a = faces_of_ring(view->conductance, j, l);
    const Beside x = within_level(beside_ring(&view->solution, j, l), view, zeros, j, l);
    const int n = view->patch->site.model->grid.nphi;
#pragma omp simd
    for (int k = 0; k < n; k++)
        sum[k] = start[k] + ((a.inner[k] * x.inner[k] + a.outer[k] * x.outer[k]) +
                             (a.lower[k] * x.lower[k] + a.upper[k] * x.upper[k]));
}

static void factor_batch(const PatchView *view, const Batch *batch) {
    const int n = batch->n;
    const double *around[LANES], *joined[LANES];
    for (int lane = 0; lane < batch->count; lane++) {
        const int j = batch->j[lane], l = batch->l[lane];
        const Beside a =
            within_level(faces_of_ring(view->conductance, j, l), view, batch->zeros, j, l);
        const double *mass = block_ring(view->mass, j, l);
        double *sum = block_ring(view->following, j, l), *sink = batch->field[lane];
#pragma omp simd
        for (int k = 0; k < n; k++) {
            sum[k] = (a.inner[k] + a.outer[k]) + (a.lower[k] + a.upper[k]);
            sink[k] = mass[k] + sum[k];
        }
        around[lane] = a.behind;
        joined[lane] = sum;
    }
    to_lanes(batch, around, sizeof(CyclicFactor) / sizeof(double), (double *)&batch->factors->a);
    to_lanes(batch, (const double *const *)batch->field, LANES, (double *)batch->lanes);
    cyclic_factor(n, batch->lanes, batch->factors);
    solve_batch(batch, joined, view->following);
}

void patch_factor(const PatchView *view) {
    for (Colour colour = 0; colour < COLOURS; colour++) {
        Batch batch = batch_before_first(view, colour);
        while (next_batch(view->patch->site.tile, colour, &batch))
            factor_batch(view, &batch);
    }
}

void patch_smooth(const PatchView *view, Colour colour, bool from_scratch) {
    Batch batch = batch_before_first(view, colour);
    while (next_batch(view->patch->site.tile, colour, &batch)) {
        const double *source[LANES];
        for (int lane = 0; lane < batch.count; lane++) {
            const double *rhs = block_ring(view->rhs, batch.j[lane], batch.l[lane]);
            if (!from_scratch)
                gather_neighbours(view, batch.zeros, batch.j[lane], batch.l[lane], rhs,
                                  batch.field[lane]);
            source[lane] = from_scratch ? rhs : batch.field[lane];
        }
        solve_batch(&batch, source, view->solution.own);
    }
}

void patch_residual(const PatchView *view) {
    const Tile *tile = view->patch->site.tile;
    const int n = view->patch->site.model->grid.nphi;
    const double *zeros = memset(task_scratch((size_t)n), 0, (size_t)n * sizeof(double));
    for (int j = 0; j < tile->nr; j++)
        for (int l = colour_of(tile, j, 0) != RED; l < tile->nz; l += COLOURS) {
            const double *following = block_ring(view->following, j, l);
            double *residual = block_ring(view->work, j, l);
            gather_neighbours(view, zeros, j, l, zeros, residual);
#pragma omp simd
            for (int k = 0; k < n; k++)
                residual[k] *= following[k];
        }
}
