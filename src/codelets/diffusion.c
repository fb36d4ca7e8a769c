#include "codelets/diffusion.h"

DiffusionTile diffusion_tile_create(const TileData *gas, const Patch *system) {
    const Site site = site_of(gas);
    DiffusionTile tile = {.gas = gas, .system = system};
    tile.slopes = block_create(site, "slopes", slopes_block(site, NULL));
    tile.medium = block_create(site, "medium", medium_block(site, NULL));
    tile.energy = block_create(site, "radiation", scalar_block(site, NULL));
    tile.local = block_create(site, "local", local_block(site, NULL));
    tile.direction = block_create(site, "direction", scalar_block(site, NULL));
    tile.pushed = block_create(site, "pushed", scalar_block(site, NULL));
    tile.results = per_ring_create(site, "results", DIFFUSION_RESULTS * sizeof(double));
    tile.slopes_rim = rim_create(site, DIRECTIONS);
    tile.energy_rim = rim_create(site, 1);
    return tile;
}

Rim slopes_beyond(const DiffusionTile *tile) {
    const Rim *neighbours[SIDES];
    for (Side side = 0; side < SIDES; side++)
        neighbours[side] = tile->neighbour[side] ? &tile->neighbour[side]->slopes_rim : NULL;
    return rim_beyond(&tile->slopes_rim, neighbours);
}

Rim energy_beyond(const DiffusionTile *tile) {
    const Rim *neighbours[SIDES];
    for (Side side = 0; side < SIDES; side++)
        neighbours[side] = tile->neighbour[side] ? &tile->neighbour[side]->energy_rim : NULL;
    return rim_beyond(&tile->energy_rim, neighbours);
}
