/* The primitives at the edges of cells, one ring and one direction at a time. */
#pragma once

#include "codelets/tile_data.h"
#include "runtime/task.h"

/* A tile's primitives with its halos. */
typedef struct {
    const Model *model;
    Block own, halo[SIDES];
} Neighbourhood;

#define READS_NEIGHBOURHOOD(tile)                                                                  \
    READS((tile)->primitive), READS((tile)->halo[SIDE_INNER]), READS((tile)->halo[SIDE_OUTER]),    \
        READS((tile)->halo[SIDE_LOWER]), READS((tile)->halo[SIDE_UPPER])

enum { NEIGHBOURHOOD_BUFFERS = 1 + SIDES };

Neighbourhood neighbourhood_of(Site site, void *const buffers[]);

/* Any ring of the tile or of a halo. */
const double *neighbourhood_ring(const Neighbourhood *gas, int j, int l);

/* Ring (j, l) may lie one beyond the tile along `direction`. `weight` is a field of scratch. */
void reconstruct_ring(const Neighbourhood *gas, Direction direction, int j, int l, double *lower,
                      double *upper, double *weight);

/* Where the separate reconstruct task leaves a ring's lower edges. The upper ones follow. */
static inline double *stored_edges(Block edges, Direction direction, int j, int l) {
    return block_ring(edges, j, l) +
           (ptrdiff_t)direction * (edges.fields / DIRECTIONS) * edges.pitch;
}
