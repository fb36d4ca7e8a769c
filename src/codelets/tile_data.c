#include "codelets/tile_data.h"

static State state_create(Site site) {
    const int rank = site.tile->rank;
    State state;
    state.conserved = data_create(block_bytes(conserved_block(site, NULL)), rank);
    state.potential = data_create(block_bytes(potential_block(site, NULL)), rank);
    state.records = data_create(tile_rings(site.tile) * sizeof(Record), rank);
    return state;
}

TileData tile_data_create(const Model *model, const Tile *tile) {
    const Site site = {model, tile};
    TileData data = {.model = model, .tile = tile};
    data.now = state_create(site);
    data.next = state_create(site);
    data.primitive = data_create(block_bytes(primitive_block(site, NULL)), tile->rank);
    for (Side side = 0; side < SIDES; side++) {
        const int neighbour = tile->neighbour[side];
        const Tile *source = neighbour == NO_NEIGHBOUR ? tile : &model->tiling.tiles[neighbour];
        data.halo[side] = data_create(block_bytes(halo_block(site, side, NULL)), source->rank);
    }
    if (!model->params.tasks.fuse)
        data.edges = data_create(block_bytes(edges_block(site, NULL)), tile->rank);
    data.rates = data_create(block_bytes(rates_block(site, NULL)), tile->rank);
    data.closure = data_create(block_bytes(scalar_block(site, NULL)), tile->rank);
    data.tallies = data_create(tile_rings(tile) * sizeof(Tally), tile->rank);
    return data;
}
