/* The primitives at the edges of cells, one ring and one direction at a time. */
#pragma once

#include "rings/hydro/hydro.h"

typedef struct {
    Site site;
    Block own, halo[SIDES];
} Neighbourhood;

static inline Neighbourhood neighbourhood_of(Site site, const GasBlocks *blocks) {
    Neighbourhood gas = {.site = site, .own = primitive_block(site, blocks->primitive)};
    for (int side = 0; side < SIDES; side++)
        gas.halo[side] = halo_block(site, (Side)side, blocks->halo[side]);
    return gas;
}

/* Any ring of the tile or of a halo. */
ConstCells neighbourhood_ring(const Neighbourhood *gas, int j, int l);

/* The cells that lie this many steps from those of ring (j, l). */
static inline ConstCells neighbourhood_along(const Neighbourhood *gas, Direction direction, int j,
                                             int l, int away) {
    return neighbourhood_ring(gas, direction == ALONG_R ? j + away : j,
                              direction == ALONG_Z ? l + away : l) +
           (direction == ALONG_PHI ? away : 0);
}

/* Ring (j, l) may lie one beyond the tile along `direction`. `weight` is a field of scratch. A thin
 * cell between thin ones may get no edges. */
void reconstruct_ring(const Neighbourhood *gas, Direction direction, int j, int l, Cells lower,
                      Cells upper, Cells weight);

/* Where edges_ring() leaves a ring's lower edges. The upper ones follow. */
static inline Cells stored_edges(Block edges, Direction direction, int j, int l) {
    return block_ring(edges, j, l) +
           (ptrdiff_t)direction * (edges.fields / DIRECTIONS) * edges.pitch;
}
