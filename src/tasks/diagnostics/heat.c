#include "tasks/diagnostics/heat.h"

#include "runtime/lend.h"
#include "runtime/ranks.h"
#include "tasks/ring_table.h"

static const double MATTERS = 1e-4; /* of the peak density */

static Hottest find_hottest(Simulation *sim) {
    Hottest own = {0};
    FOR_EACH_TILE (tile, sim) {
        if (!simulation_owns(sim, tile->tile->index))
            continue;
        const RingHeat *rings = data_read(sim->heat_sums[tile->tile->index]);
        for (size_t ring = 0; ring < tile_rings(tile->tile); ring++)
            own = hotter(own, rings[ring].hottest);
        data_release(sim->heat_sums[tile->tile->index]);
    }
    Hottest all = own;
    ranks_max(&all.temperature, 1);
    all.density = own.temperature == all.temperature ? own.density : 0.0;
    ranks_max(&all.density, 1);
    return all;
}

HeatReport heat_measure(Simulation *sim) {
    if (!sim->model.gas.stellar)
        return (HeatReport){0};
    double sums[HEAT_SUMS];
    FOR_EACH_TILE (tile, sim)
        insert_heat(tile, MATTERS * sim->clock.outlook.max_density,
                    sim->heat_sums[tile - sim->tiles]);
    ring_table_reduce(sim, sim->heat_sums, HEAT_DOUBLES, HEAT_SUMS, sums, NULL);
    return (HeatReport){find_hottest(sim), {sums[0], sums[1]}};
}
