/* The data of one tile. */
#pragma once

#include "rings/ledger.h"
#include "rings/shapes.h"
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
    Data *halo[SIDES]; /* the rings beyond each side; they belong to the rank that fills or lends
                          them */
    Data *edges;       /* only if reconstruct and flux are separate tasks */
    Data *rates;
    Data *refund;  /* what the stages owe to E_G; NULL unless the energy is closed */
    Data *tallies; /* a Tally for each ring */
    Data *folded;  /* a row of Folded; NULL without devices */
} TileData;

/* One for each tile. The caller frees the array. */
TileData *tiles_data_create(const Model *model);

static inline Site site_of(const TileData *data) {
    return (Site){data->model, data->tile, data->model->omega, data->model->imposed};
}

/* On the rank of the site's tile. */
Data *tile_bytes_create(Site site, const char *name, size_t bytes);
Data *block_create(Site site, const char *name, Block shape);
Data *per_ring_create(Site site, const char *name, size_t ring_bytes);

/* Where a problem does not say whose gas is whose, the donor's is at x > 0. */
static inline double default_donor_fraction(const Grid *grid, int k) {
    return grid->cos_phi[k] > 0.0 ? 1.0 : 0.0;
}

static inline bool tile_is_on_device(const TileData *tile) {
    return tile->folded && tile->tile->device != ON_CORES;
}
