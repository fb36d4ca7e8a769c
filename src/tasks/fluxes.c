#include "tasks/fluxes.h"

/* A card takes longer to start a task than to fill a halo, so those from its own tile go as one. */
static void submit_tiles_halos(const Simulation *sim, const TileData *tile, bool fixed) {
    bool together[SIDES] = {false};
    for (Side side = 0; side < SIDES; side++) {
        if (tile->tile->lent[side] || tile_side_is_fixed(tile, side) != fixed)
            continue;
        const int neighbour = tile->tile->neighbour[side];
        const TileData *source = neighbour == NO_NEIGHBOUR ? tile : &sim->tiles[neighbour];
        bool alone[SIDES] = {false};
        (source == tile && tile_is_on_device(tile) ? together : alone)[side] = true;
        insert_halos(tile, alone, source);
    }
    insert_halos(tile, together, tile);
}

void submit_halos(Simulation *sim, bool fixed) {
    FOR_EACH_TILE (tile, sim)
        submit_tiles_halos(sim, tile, fixed);
}

void submit_fluxes(Simulation *sim) {
    if (!sim->model.params.gas.hydrodynamics)
        return;
    submit_halos(sim, false);
    FOR_EACH_TILE (tile, sim) {
        if (sim->model.params.tasks.fuse) {
            insert_reconstruct_and_flux(tile);
        } else {
            insert_reconstruct(tile);
            insert_flux(tile);
        }
    }
}

void queue_fluxes(Simulation *sim) {
    if (!sim->fluxes_queued)
        submit_fluxes(sim);
    sim->fluxes_queued = true;
}
