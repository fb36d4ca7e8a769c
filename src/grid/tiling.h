/* The division of the grid into tiles of whole rings, and of the tiles among ranks. */
#pragma once

#include "grid/tile.h"
#include "params/params.h"

/* One of the tiles that divide nr x nz rings evenly. It has no rank yet, and z is not periodic. */
Tile tile_at(int nr, int nz, int count_r, int count_z, int index);

typedef struct {
    int count_r, count_z, count;
    int tile_r, tile_z;   /* the largest tile */
    int ranks, workers;   /* on each rank */
    int ranks_r, ranks_z; /* the ranks lie in slabs along R, with ranks_z in each; z runs fastest */
    Tile *tiles;          /* z runs fastest */
} Tiling;

/* `workers` is the number on each rank. With fewer tiles than ranks, some ranks get none. */
Tiling tiling_create(const Params *params, int ranks, int workers);
Tiling tiling_with_counts(const Params *params, int ranks, int workers, int along_r, int along_z);
Tiling tiling_copy(const Tiling *tiling); /* in which no rings are lent */
void tiling_destroy(Tiling *tiling);

/* `cuts` has the first ring of each line of tiles, and then the number of rings. */
void tiling_set_cuts(Tiling *tiling, bool along_r, const int cuts[]);

/* Whether tasks.core_share may be above 0. */
bool tiling_has_room_for_cores(const Params *params, int ranks);

/* Each rank's tiles go to its devices in even runs, but for the last `for_cores`, if it has so many
 * to spare. With `devices` = 0 they are only counted, for however many there may be. */
void tiling_seat_devices(const Tiling *tiling, int devices, int for_cores);

/* Where part `index` starts when n things are split evenly into `parts`. */
static inline int even_split(int n, int parts, int index) { return (int)((long)n * index / parts); }

/* Lets tiles read their neighbours on the same rank in place, with no halo. */
void tiling_lend_rings(const Tiling *tiling);
