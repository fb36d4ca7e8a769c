/* A linear profile is not hydrostatic. So a chunk of slow gas is laid back as a pool: the reference
 * barotrope, with the chunk's loading, filled to the level that holds the chunk's mass. */
#pragma once

#include "rings/hydro/axis/chunks.h"

typedef struct {
    const Ring *ring;
    Merge merge; /* with no chunks, if none is a pool */
    ConstCells primitive;
    Cells scratch;
} Pools;

/* Once the mean densities are known. It sets at_rest, from the cells' Cartesian momenta. */
enum { POOLS_SCRATCH_FIELDS = 11 };
Pools pools_find(const Ring *ring, Merge merge, ConstCells potential, ConstCells primitive,
                 const Cells momenta[DIRECTIONS], Cells scratch);

/* For each chunk: 1 if its gas is slow even for the narrow cells, falling to 0. */
ConstCells pools_stillness(const Pools *pools);

/* Each blends the pools' profile into the linear one that the cells hold, and they go in this
 * order. The first corrects the centroids. The others take the chunks' means from the merge. */
void pools_lay_density(const Pools *pools, Cells density);
void pools_lay_heat(const Pools *pools, Cells thermal);
void pools_lay_entropy(const Pools *pools, Cells entropy);
void pools_lay_radiation(const Pools *pools, Cells energy);
