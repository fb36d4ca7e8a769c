/* Gas that holds no mass must not set the time step. */
#pragma once

#include "rings/ledger.h"

/* Gas thinner than `density` may not cross cells faster than `rate`. All zero, it does nothing. */
typedef struct {
    double density, rate;
} Ceiling;

/* Slows and cools it alike, and enters what that takes with the floors. The primitives must be up
 * to date. */
void ring_apply_ceiling(const Ring *ring, Ceiling ceiling, ConstCells primitive, Cells conserved,
                        GLOBAL Account *books);
