/* Before and after gravity's conjugate gradients, whose unknown x is the potential over G. */
#pragma once

#include "rings/solver/system.h"

typedef struct {
    Buffer x, rim[SIDES];
} GuessBlocks;
RingFunction zero_guess_ring;

/* Its argument is the number of fields in `gas`, of which the density is the first. */
typedef struct {
    Buffer gas, conductance;
    Surrounded x;
    Buffer rhs;
} ResidualBlocks;
RingFunction poisson_residual_ring;

/* Its argument is the scale. It also visits the margin. */
typedef struct {
    Surrounded x;
    Buffer potential;
} PotentialBlocks;
RingFunction potential_ring;
