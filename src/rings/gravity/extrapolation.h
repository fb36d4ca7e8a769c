/* The potential of a stage that is not solved for. */
#pragma once

#include "rings/gradient.h"
#include "rings/ledger.h"

typedef struct {
    Buffer first, potential;
} ExtrapolateBlocks;

/* potential <- first + argument (potential - first). It also visits the margin. */
RingFunction extrapolate_ring;

/* A potential that is not quite the gas's own has a net torque on it, which is the scheme's. */
void ring_book_extrapolated(const Ring *ring, ConstCells density, const Stencil *potential,
                            Tally tally);
