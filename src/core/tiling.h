/* The division of the grid into tiles of whole rings, and of the tiles among ranks. */
#pragma once

#include "core/params.h"

/* The flux through a face depends on this many cells each side, so no tile is thinner. */
enum { HALO_DEPTH = 3 };

typedef enum { SIDE_INNER, SIDE_OUTER, SIDE_LOWER, SIDE_UPPER, SIDES } Side;

static inline bool side_is_radial(Side side) { return side == SIDE_INNER || side == SIDE_OUTER; }

/* Whether the side faces towards larger R or z. */
static inline bool side_is_far(Side side) { return side == SIDE_OUTER || side == SIDE_UPPER; }

enum { NO_NEIGHBOUR = -1 };

typedef struct {
    int j0, nr; /* rings j0 <= j < j0 + nr */
    int l0, nz;
    int index, rank;
    int neighbour[SIDES]; /* a tile's index, or NO_NEIGHBOUR at the edge of the grid */
} Tile;

/* j and l count from the tile's corner. */
static inline bool tile_holds(const Tile *tile, int j, int l) {
    return j >= 0 && j < tile->nr && l >= 0 && l < tile->nz;
}

/* One of the tiles that divide nr x nz rings evenly. It has no rank yet, and z is not periodic. */
Tile tile_at(int nr, int nz, int count_r, int count_z, int index);

typedef struct {
    int count_r, count_z, count;
    int tile_r, tile_z; /* the largest tile */
    Tile *tiles;        /* z runs fastest */
} Tiling;

/* `workers` is the number on each rank. With fewer tiles than ranks, some ranks get none. */
Tiling tiling_create(const Params *params, int ranks, int workers);
void tiling_destroy(Tiling *tiling);

/* Where part `index` starts when n things are split evenly into `parts`. */
static inline int even_split(int n, int parts, int index) { return (int)((long)n * index / parts); }
