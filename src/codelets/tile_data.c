#include "codelets/tile_data.h"

/* A block on the rank of the site's tile. */
static Data *block_at(Site site, const char *name, size_t bytes) {
    const int index = (int)(site.tile - site.model->tiling.tiles);
    return data_label(data_create(bytes, site.tile->rank), name, index);
}

static State state_create(Site site) {
    State state;
    state.conserved = block_at(site, "conserved", block_bytes(conserved_block(site, NULL)));
    state.potential = block_at(site, "potential", block_bytes(potential_block(site, NULL)));
    state.records = block_at(site, "records", tile_rings(site.tile) * sizeof(Record));
    return state;
}

TileData tile_data_create(const Model *model, const Tile *tile) {
    const Site site = {model, tile};
    TileData data = {.model = model, .tile = tile};
    data.now = state_create(site);
    data.next = state_create(site);
    data.primitive = block_at(site, "primitive", block_bytes(primitive_block(site, NULL)));
    for (Side side = 0; side < SIDES; side++) {
        const int neighbour = tile->neighbour[side];
        const Tile *source = neighbour == NO_NEIGHBOUR ? tile : &model->tiling.tiles[neighbour];
        data.halo[side] =
            block_at((Site){model, source}, "halo", block_bytes(halo_block(site, side, NULL)));
    }
    if (!model->params.tasks.fuse)
        data.edges = block_at(site, "edges", block_bytes(edges_block(site, NULL)));
    data.rates = block_at(site, "rates", block_bytes(rates_block(site, NULL)));
    data.closure = block_at(site, "closure", block_bytes(scalar_block(site, NULL)));
    data.tallies = block_at(site, "tallies", tile_rings(tile) * sizeof(Tally));
    return data;
}
