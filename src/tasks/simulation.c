#include "tasks/simulation.h"

#include <stdlib.h>

#include "core/memory.h"
#include "runtime/ranks.h"
#include "tasks/gravity.h"

static Gas gas_from(const Params *params) {
    Gas gas = {.gamma = params->gas.gamma,
               .density_floor = params->gas.density_floor,
               .energy_floor = params->gas.energy_floor};
    gas.entropy_floor = gas_entropy(gas, gas.energy_floor);
    return gas;
}

Simulation *simulation_create(const Params *params, int ranks, int workers) {
    Simulation *sim = ALLOCATE(Simulation, 1);
    sim->mark = data_mark();
    sim->model = (Model){.params = *params,
                         .grid = grid_create(params),
                         .tiling = tiling_create(params, ranks, workers),
                         .gas = gas_from(params),
                         .omega = params->grid.omega,
                         .pitch = pitch_for(params->grid.nphi)};
    const Tiling *tiling = &sim->model.tiling;
    sim->tiles = ALLOCATE(TileData, tiling->count);
    for (int t = 0; t < tiling->count; t++)
        sim->tiles[t] = tile_data_create(&sim->model, &tiling->tiles[t]);
    if (params->gravity.enabled)
        sim->gravity = gravity_create(&sim->model, ranks);
    return sim;
}

void simulation_destroy(Simulation *sim) {
    data_destroy_since(sim->mark);
    if (sim->gravity)
        gravity_destroy(sim->gravity);
    free(sim->tiles);
    tiling_destroy(&sim->model.tiling);
    grid_destroy(&sim->model.grid);
    free(sim);
}

bool simulation_owns(const Simulation *sim, int tile) {
    return sim->model.tiling.tiles[tile].rank == ranks_me();
}
