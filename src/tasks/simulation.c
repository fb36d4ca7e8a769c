#include "tasks/simulation.h"

#include <stdlib.h>

#include "codelets/census.h"
#include "core/memory.h"
#include "runtime/opencl.h"
#include "runtime/ranks.h"
#include "tasks/gravity.h"
#include "tasks/radiation.h"
#include "tasks/totals.h"

static Gas gas_from(const Params *params) {
    Gas gas = {.gamma = params->gas.gamma,
               .density_floor = params->gas.density_floor,
               .energy_floor = params->gas.energy_floor,
               .heat_usable = params->gas.energy_scheme == ENERGY_POLYTROPIC ? 1e300 : HEAT_USABLE,
               .electrons = electrons_from(params),
               .degenerate = params->gas.eos == EOS_WHITE_DWARF};
    gas.ambient_energy =
        gas.energy_floor +
        gas.density_floor * specific_ordered(gas, gas.density_floor, 0.0, 0.0, 0.0);
    gas.entropy_floor = gas_entropy(gas, gas.energy_floor);
    return gas;
}

static Radiation radiation_from(const Params *params) {
    return (Radiation){.c = params->radiation.c,
                       .a = 4.0 * params->radiation.sigma / params->radiation.c,
                       .scattering = params->radiation.scattering,
                       .flux_opacity = params->radiation.flux_opacity,
                       .absorption_opacity = params->radiation.absorption_opacity,
                       .density_power = params->radiation.density_power,
                       .temperature_power = params->radiation.temperature_power,
                       .energy_floor = params->radiation.energy_floor,
                       .inverse_cv = (params->gas.gamma - 1.0) / params->gas.gas_constant,
                       .epsilon =
                           params->problem.name == PROBLEM_MARSHAK ? params->marshak.epsilon : 0.0,
                       .limited = params->radiation.limiter == LIMITER_NONE ? 0.0 : 1.0};
}

Simulation *simulation_create(const Params *params, int ranks, int workers) {
    Simulation *sim = ALLOCATE(Simulation, 1);
    sim->mark = data_mark();
    sim->model = (Model){.params = *params,
                         .grid = grid_create(params),
                         .tiling = tiling_create(params, ranks, workers),
                         .gas = gas_from(params),
                         .radiation = radiation_from(params),
                         .omega = params->grid.omega,
                         .sky = 4.0 * params->radiation.incident_flux / params->radiation.c,
                         .boundary = {[SIDE_OUTER] = params->boundary.r_outer,
                                      [SIDE_LOWER] = params->boundary.z_lower,
                                      [SIDE_UPPER] = params->boundary.z_upper},
                         .gravitates = params->gravity.enabled,
                         .radiates = params->radiation.enabled,
                         .traces = params->gas.tracer,
                         .plain_work = params->gas.energy_scheme == ENERGY_PLAIN,
                         .polytropic = params->gas.energy_scheme == ENERGY_POLYTROPIC,
                         .pitch = pitch_for(params->grid.nphi)};
    sim->model.conserved_fields = tracer_field(&sim->model) + sim->model.traces;
    sim->model.primitive_fields = fraction_field(&sim->model) + sim->model.traces;
    const Tiling *tiling = &sim->model.tiling;
    sim->tiles = ALLOCATE(TileData, tiling->count);
    for (int t = 0; t < tiling->count; t++)
        sim->tiles[t] = tile_data_create(&sim->model, &tiling->tiles[t]);
    if (params->gravity.enabled)
        sim->gravity = gravity_create(&sim->model, ranks);
    if (params->radiation.enabled)
        sim->diffusion = diffusion_create(sim);
    if (params->output.diagnostics == DIAGNOSTICS_BINARY)
        sim->census = totals_create_rings(sim, "census", CENSUS_DOUBLES);
    return sim;
}

void simulation_destroy(Simulation *sim) {
    data_destroy_since(sim->mark);
    opencl_forget_tables();
    if (sim->gravity)
        gravity_destroy(sim->gravity);
    if (sim->diffusion)
        diffusion_destroy(sim->diffusion);
    free(sim->census);
    free(sim->tiles);
    tiling_destroy(&sim->model.tiling);
    grid_destroy(&sim->model.grid);
    free(sim);
}

bool simulation_owns(const Simulation *sim, int tile) {
    return sim->model.tiling.tiles[tile].rank == ranks_me();
}
