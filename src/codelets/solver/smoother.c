#include "codelets/solver/smoother.h"

#include "runtime/task.h"

/* Up to LANES rings of one colour, and space to work on them. */
typedef struct {
    int n, count;
    Ring rings[LANES];
    CyclicFactor *factors;
    double *field[LANES];
    Lanes *lanes;
} Batch;

static void find_batch(Site site, const SystemBlocks *in, Colour colour, size_t number,
                       Batch *batch) {
    const Tile *tile = site.tile;
    const ptrdiff_t pitch = site.model->pitch;
    double *space = task_scratch((2 * LANES + 1) * (size_t)pitch);
    batch->n = site.model->grid.nphi;
    batch->count = 0;
    batch->lanes = (Lanes *)space;
    batch->factors = (CyclicFactor *)in->factors +
                     (colour * batches_per_colour(tile) + number) * (size_t)batch->n;
    for (int lane = 0; lane < LANES; lane++)
        batch->field[lane] = space + (LANES + lane) * pitch;

    const size_t first = number * LANES * COLOURS;
    for (size_t i = first; i < first + (size_t)LANES * COLOURS && i < tile_rings(tile); i++) {
        const int j = (int)(i / (size_t)tile->nz), l = (int)(i % (size_t)tile->nz);
        if (colour_of(tile, j, l) == colour)
            batch->rings[batch->count++] = ring_at(site, j, l, space + 2 * pitch * LANES);
    }
}

POINT void into_lanes(const double *const from[LANES], int k, double *lanes) {
#pragma GCC unroll 8
    for (int lane = 0; lane < LANES; lane++)
        lanes[(ptrdiff_t)k * LANES + lane] = from[lane][k];
}

/* Spare lanes repeat the first ring. */
static void fill_lanes(const Batch *batch, double *const rings[LANES]) {
    const double *from[LANES];
    for (int lane = 0; lane < LANES; lane++)
        from[lane] = rings[lane < batch->count ? lane : 0];
    double *lanes = (double *)batch->lanes;
    const int n = batch->n;
#pragma omp simd
    for (int k = 0; k < n; k++)
        into_lanes(from, k, lanes);
}

POINT void from_lanes(const double *lanes, int k, double *const to[LANES]) {
#pragma GCC unroll 8
    for (int lane = 0; lane < LANES; lane++)
        to[lane][k] = lanes[(ptrdiff_t)k * LANES + lane];
}

static void solve_batch(const Batch *batch, double *const source[LANES], Buffer solution) {
    const int n = batch->n;
    fill_lanes(batch, source);
    cyclic_solve(n, batch->factors, batch->lanes);

    double *to[LANES];
    for (int lane = 0; lane < LANES; lane++)
        to[lane] = lane < batch->count ? RING_IN(&batch->rings[lane], scalar_block, solution)
                                       : batch->field[lane];
    const double *lanes = (const double *)batch->lanes;
#pragma omp simd
    for (int k = 0; k < n; k++)
        from_lanes(lanes, k, to);
    for (int lane = 0; lane < batch->count; lane++)
        wrap_ghosts(to[lane], n);
}

static void factor_batch(const Batch *batch, const SmoothArgs *args, const SystemBlocks *in) {
    double *around[LANES], *joined[LANES];
    for (int lane = 0; lane < batch->count; lane++) {
        const Ring *ring = &batch->rings[lane];
        ring_sinks(ring, args, in, batch->field[lane]);
        around[lane] = conductances(ring, in->conductance).behind;
        joined[lane] = RING_IN(ring, scalar_block, in->following);
    }
    fill_lanes(batch, around);
    for (int k = 0; k < batch->n; k++)
        batch->factors[k].a = batch->lanes[k];
    fill_lanes(batch, batch->field);
    cyclic_factor(batch->n, batch->lanes, batch->factors);
    solve_batch(batch, joined, in->following);
}

void factor_tile(Site site, const void *args, const void *blocks) {
    Batch batch;
    for (size_t number = 0; number < batches_per_colour(site.tile); number++)
        for (Colour colour = 0; colour < COLOURS; colour++) {
            find_batch(site, blocks, colour, number, &batch);
            if (batch.count > 0)
                factor_batch(&batch, args, blocks);
        }
}

void smooth_tile(Site site, const void *arguments, const void *blocks) {
    const SmoothArgs *args = arguments;
    const SystemBlocks *in = blocks;
    Batch batch;
    for (size_t number = 0; number < batches_per_colour(site.tile); number++) {
        find_batch(site, in, (Colour)args->colour, number, &batch);
        for (int lane = 0; lane < batch.count; lane++)
            ring_source(&batch.rings[lane], args, in, batch.field[lane]);
        if (batch.count > 0)
            solve_batch(&batch, batch.field, in->solution.own);
    }
    if (in->rim[0])
        publish_tile(site, args, in);
}

void publish_tile(Site site, const void *args, const void *blocks) {
    for (int j = 0; j < site.tile->nr; j++)
        for (int l = 0; l < site.tile->nz; l++)
            if (j == 0 || j == site.tile->nr - 1 || l == 0 || l == site.tile->nz - 1) {
                const Ring ring = ring_at(site, j, l, NULL);
                publish_ring(&ring, args, blocks);
            }
}
