/* Cuts for a run in which a worker has about one tile, so that each stage waits for the slowest. */
#pragma once

#include "grid/costs.h"

/* Moves the cuts that the user has left free, so that the slowest tile is as quick as can be found.
 * Every tile's seat must have a speed. */
void levelling_move_cuts(const Params *params, const Costs *costs, Tiling *tiling);

double levelling_slowest_tile(const Costs *costs, const Tiling *tiling);
