/* One tile of a seven-point system, on any level of the multigrid:
 *     mass x + sum over faces of conductance (x - the neighbour's x) = rhs. */
#pragma once

#include "codelets/tile_data.h"
#include "physics/around.h"
#include "physics/cyclic.h"
#include "runtime/task.h"

/* Copies of a block's outermost rings. Only these go to the neighbouring tiles. */
typedef struct {
    Data *side[SIDES];
} Rim;

/* A task that reads one of the solution's rims writes the other. */
typedef enum { RED, BLACK, COLOURS } Colour;

typedef struct Patch {
    Site site;
    const struct Patch *neighbour[SIDES]; /* NULL at the edge of the grid */
    int level_nr, level_nz;               /* rings on the whole level */
    Data *conductance;                    /* through each ring's lower faces, in each direction */
    Data *mass;
    Data *factors;   /* of each ring's cyclic tridiagonal system */
    Data *following; /* how closely each cell follows a change in the rings around it */
    Data *rhs, *solution, *work;
    Rim rim[COLOURS]; /* of the solution, after that colour changed */
} Patch;

Patch patch_create(Site site, int level_nr, int level_nz);
Rim rim_create(Site site, int fields);

static inline Block conductance_block(Site site, const void *memory) {
    Block block = tile_block(site, DIRECTIONS, 0, memory);
    block.nr++;
    block.nz++;
    return block;
}

/* The factors are kept in batches of LANES rings of one colour: the red ones, then the black. */
static inline size_t batches_per_colour(const Tile *tile) {
    return ((tile_rings(tile) + 1) / COLOURS + LANES - 1) / LANES;
}

/* What lies beyond each side: the neighbour's rim, or at the edge of the grid the tile's own. */
Rim rim_beyond(const Rim *own, const Rim *const neighbours[SIDES]);
Rim solution_beyond(const Patch *patch, Colour colour);

#define RIM_AS(MODE, rim)                                                                          \
    MODE((rim).side[SIDE_INNER]), MODE((rim).side[SIDE_OUTER]), MODE((rim).side[SIDE_LOWER]),      \
        MODE((rim).side[SIDE_UPPER])

/* A block with the rings just beyond it. */
typedef struct {
    Block own, beyond[SIDES];
} Surrounded;

/* `rims` may be NULL for a tile that covers its level: its own outermost rings then repeat. */
Surrounded surrounded(Block own, void *const rims[]);
const double *surrounded_ring(const Surrounded *field, int j, int l);
void rim_fill(Block own, void *const rims[]);

/* Where to find a quantity on the faces of a ring, or in the rings beyond them. */
typedef struct {
    const double *inner, *outer, *behind, *ahead, *lower, *upper;
} Beside;

Beside beside_ring(const Surrounded *field, int j, int l);
Beside faces_of_ring(Block conductance, int j, int l);

POINT Around around_cell(Beside beside, ptrdiff_t k) {
    return (Around){beside.inner[k], beside.outer[k], beside.behind[k],
                    beside.ahead[k], beside.lower[k], beside.upper[k]};
}
