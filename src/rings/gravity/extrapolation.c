#include "rings/gravity/extrapolation.h"

#include "rings/gravity/imposed.h"

void extrapolate_ring(const Ring *ring, const void *args, const void *blocks) {
    const ExtrapolateBlocks *in = blocks;
    const double ratio = *(const double *)args;
    ConstCells first = RING_IN(ring, potential_block, in->first);
    Cells potential = RING_IN(ring, potential_block, in->potential);
    const int n = ring->n;
#pragma omp simd
    for (EACH(k, n))
        potential[k] = first[k] + ratio * (potential[k] - first[k]);
    wrap_ghosts(potential, n);
}

void ring_book_extrapolated(const Ring *ring, ConstCells density, const Stencil *potential,
                            Tally tally) {
    const Stencil all = *potential;
    const int n = ring->n;
    double torque = 0.0;
#pragma omp simd reduction(+ : torque)
    for (EACH(k, n))
        torque -= density[k] * centred_turn(&all, k);
    torque = ring->volume * team_sum(ring, torque) - ring_pull_torque(ring, density).given;
    if (team_leads() && n > 0)
        tally.notes->self_torque += torque;
}
