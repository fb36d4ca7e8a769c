#include "rings/gravity/potential.h"

void zero_guess_ring(const Ring *ring, const void *args, const void *blocks) {
    (void)args;
    const GuessBlocks *in = blocks;
    wrap_ghosts(field_clear(ring->n, RING_IN(ring, scalar_block, in->x)), ring->n);
    ring_to_rims(ring, scalar_block(ring->site, in->x), in->rim);
}

void poisson_residual_ring(const Ring *ring, const void *args, const void *blocks) {
    const ResidualBlocks *in = blocks;
    const Beside faces = conductances(ring, in->conductance), beside = beside_ring(ring, &in->x);
    ConstCells density =
        block_ring(tile_block(ring->site, *(const int *)args, 0, in->gas), ring->j, ring->l);
    ConstCells x = RING_IN(ring, scalar_block, in->x.own);
    Cells rhs = RING_IN(ring, scalar_block, in->rhs);
    const double source = 4.0 * M_PI * ring->volume;
    const int n = ring->n;
#pragma omp simd
    for (EACH(k, n))
        rhs[k] = gain_from_neighbours(&faces, &beside, k, x[k]) - source * density[k];
}

/* At the axis and the mirror the tile's own rim lies beyond it: across the axis, half a turn on. */
void potential_ring(const Ring *ring, const void *args, const void *blocks) {
    const PotentialBlocks *in = blocks;
    const Tile *tile = ring->site.tile;
    const int n = ring->n;
    Cells potential = RING_IN(ring, potential_block, in->potential);
    if (!tile_holds(tile, ring->j, 0) && !tile_holds(tile, 0, ring->l)) {
        field_fill(n, NAN, potential); /* no stencil reaches a corner */
    } else {
        ConstCells x =
            surrounded_ring(scalar_block(ring->site, in->x.own), &in->x, ring->j, ring->l);
        const double scale = *(const double *)args;
        const int turn = ring->grid_j < 0 ? n / 2 : 0;
        for (EACH(k, n))
            potential[k] = scale * x[k + turn < n ? k + turn : k + turn - n];
    }
    wrap_ghosts(potential, n);
}
