#include "tasks/fluxes.h"

void submit_halos(Simulation *sim, bool fixed) {
    FOR_EACH_TILE (tile, sim)
        for (Side side = 0; side < SIDES; side++) {
            const int neighbour = tile->tile->neighbour[side];
            if (!tile->tile->lent[side] && tile_side_is_fixed(tile, side) == fixed)
                insert_halo(tile, side, neighbour == NO_NEIGHBOUR ? tile : &sim->tiles[neighbour]);
        }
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
