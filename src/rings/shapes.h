/* The shape of each of a tile's blocks. */
#pragma once

#include "rings/block.h"
#include "rings/model.h"

/* Where a task works. */
typedef struct {
    const Model *model;
    const Tile *tile;
    double omega; /* the grid's angular velocity, where that matters */
    Imposed imposed;
} Site;

/* The rings j0 <= j < j0 + nr, l0 <= l < l0 + nz of a tile. */
typedef struct {
    int j0, nr, l0, nz;
} Extent;

/* The tile's own rings beside a halo, which are as many as its. */
static inline Extent halo_extent(const Tile *tile, Side side) {
    const int far = side_is_far(side);
    if (side_is_radial(side))
        return (Extent){far * (tile->nr - HALO_DEPTH), HALO_DEPTH, 0, tile->nz};
    return (Extent){0, tile->nr, far * (tile->nz - HALO_DEPTH), HALO_DEPTH};
}

static inline Rotation site_rotation(Site site, double r) { return rotation_at(r, site.omega); }

static inline size_t tile_rings(const Tile *tile) { return (size_t)tile->nr * (size_t)tile->nz; }
static inline size_t ring_index(const Tile *tile, int j, int l) {
    return (size_t)j * (size_t)tile->nz + (size_t)l;
}

static inline Block tile_block(Site site, int fields, int margin, const GLOBAL void *memory) {
    return (Block){.memory = (GLOBAL double *)memory,
                   .nr = site.tile->nr + 2 * margin,
                   .nz = site.tile->nz + 2 * margin,
                   .fields = fields,
                   .margin = margin,
                   .pitch = site.model->pitch};
}

static inline Block conserved_block(Site site, const GLOBAL void *memory) {
    return tile_block(site, site.model->layout.conserved, 0, memory);
}

static inline Block primitive_block(Site site, const GLOBAL void *memory) {
    return tile_block(site, site.model->layout.primitives, 0, memory);
}

static inline Block scalar_block(Site site, const GLOBAL void *memory) {
    return tile_block(site, 1, 0, memory);
}

/* The gravity solver gives the potential one ring beyond the tile, so it needs no halos. */
static inline Block potential_block(Site site, const GLOBAL void *memory) {
    return tile_block(site, 1, 1, memory);
}

static inline Block halo_block(Site site, Side side, const GLOBAL void *memory) {
    Block block = primitive_block(site, memory);
    /* To index by `side` would make a device copy its whole launch to each item's memory. */
    int lent = 0;
    UNROLLED
    for (int each = 0; each < SIDES; each++)
        lent += (each == (int)side) * site.tile->lent[each];
    const int depth = lent > 0 ? lent : HALO_DEPTH;
    block.nr = side_is_radial(side) ? depth : block.nr;
    block.nz = side_is_radial(side) ? block.nz : depth;
    return block;
}

/* For each direction, the primitives at every cell's lower edge and then at its upper edge. */
static inline Block edges_block(Site site, const GLOBAL void *memory) {
    return tile_block(site, DIRECTIONS * 2 * site.model->layout.primitives, 1, memory);
}

/* With a ring more along R and z, for the faces on the tile's far sides. */
static inline Block with_far_faces(Block block) {
    block.nr++;
    block.nz++;
    return block;
}

/* A ring of rates holds the mass flux through its lower face in each direction, and then the rate
 * of change that the fluxes give each other conserved variable. */
static inline int rate_field(int variable) { return DIRECTIONS - 1 + variable; }

/* Stellar matter's ends with the heating by shocks. */
static inline int heating_field(const Model *model) { return rate_field(model->layout.conserved); }

static inline Block rates_block(Site site, const GLOBAL void *memory) {
    const int fields = heating_field(site.model) + (site.model->gas.stellar ? 1 : 0);
    return with_far_faces(tile_block(site, fields, 0, memory));
}
