/* The data of one tile, and the shape of each block. */
#pragma once

#include "codelets/block.h"
#include "codelets/ledger.h"
#include "codelets/model.h"
#include "runtime/data.h"

/* The gas between steps. A step writes a second one, so that it can be thrown away. */
typedef struct {
    Data *conserved;
    Data *potential; /* zero without gravity */
    Data *records;   /* a Record for each ring */
} State;

typedef struct {
    const Model *model;
    const Tile *tile;
    State now, next;
    Data *primitive;   /* the gas in the current stage */
    Data *halo[SIDES]; /* the rings beyond each side; they belong to the rank that fills them */
    Data *edges;       /* only if reconstruct and flux are separate tasks */
    Data *rates;
    Data *closure; /* what the stages' potentials have taken from E_G, beyond the first's */
    Data *tallies; /* a Tally for each ring */
} TileData;

TileData tile_data_create(const Model *model, const Tile *tile);

/* The arguments that every task on a tile starts with. */
typedef struct {
    const Model *model;
    const Tile *tile;
} Site;

static inline Site site_of(const TileData *data) { return (Site){data->model, data->tile}; }

static inline size_t tile_rings(const Tile *tile) { return (size_t)tile->nr * (size_t)tile->nz; }
static inline size_t ring_index(const Tile *tile, int j, int l) {
    return (size_t)j * (size_t)tile->nz + (size_t)l;
}

/* On the rank of the site's tile. */
Data *tile_bytes_create(Site site, const char *name, size_t bytes);
Data *block_create(Site site, const char *name, Block shape);
Data *per_ring_create(Site site, const char *name, size_t ring_bytes);

static inline Block tile_block(Site site, int fields, int margin, const void *memory) {
    return (Block){.memory = (double *)memory,
                   .nr = site.tile->nr + 2 * margin,
                   .nz = site.tile->nz + 2 * margin,
                   .fields = fields,
                   .margin = margin,
                   .pitch = site.model->pitch};
}

static inline Block conserved_block(Site site, const void *memory) {
    return tile_block(site, site.model->conserved_fields, 0, memory);
}

static inline Block primitive_block(Site site, const void *memory) {
    return tile_block(site, site.model->primitive_fields, 0, memory);
}

static inline Block scalar_block(Site site, const void *memory) {
    return tile_block(site, 1, 0, memory);
}

/* The gravity solver gives the potential one ring beyond the tile, so it needs no halos. */
static inline Block potential_block(Site site, const void *memory) {
    return tile_block(site, 1, 1, memory);
}

static inline Block halo_block(Site site, Side side, const void *memory) {
    Block block = primitive_block(site, memory);
    *(side_is_radial(side) ? &block.nr : &block.nz) = HALO_DEPTH;
    return block;
}

/* For each direction, the primitives at every cell's lower edge and then at its upper edge. */
static inline Block edges_block(Site site, const void *memory) {
    return tile_block(site, DIRECTIONS * 2 * site.model->primitive_fields, 1, memory);
}

/* A ring of rates holds the mass flux through its lower face in each direction, and then the rate
 * of change that the fluxes give each other conserved variable. */
static inline int rate_field(int variable) { return DIRECTIONS - 1 + variable; }

static inline Block rates_block(Site site, const void *memory) {
    Block block = tile_block(site, rate_field(site.model->conserved_fields), 0, memory);
    block.nr++;
    block.nz++;
    return block;
}
