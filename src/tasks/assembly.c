#include "tasks/assembly.h"

#include <stdlib.h>

#include "codelets/diagnostics/census.h"
#include "codelets/diagnostics/heat.h"
#include "core/memory.h"
#include "physics/stellar/setup/create.h"
#include "physics/stellar/setup/nuclide.h"
#include "runtime/opencl/opencl.h"
#include "runtime/runtime.h"
#include "tasks/gravity/gravity.h"
#include "tasks/operator.h"
#include "tasks/ring_table.h"

static Gas gas_from(const Params *params, const Field field[FIELDS]) {
    Gas gas = {.gamma = params->gas.gamma,
               .density_floor = field[FIELD_DENSITY].floor,
               .energy_floor = field[FIELD_PRESSURE].floor,
               .entropy_floor = field[FIELD_ENTROPY].floor,
               .thin_density = isfinite(params->gas.thin_density) ? params->gas.thin_density : 0.0,
               .polytropic = params->gas.energy_scheme == ENERGY_POLYTROPIC,
               .electrons = electrons_from(params),
               .degenerate = params->gas.eos == EOS_WHITE_DWARF};
    gas.ambient_energy =
        gas.energy_floor +
        gas.density_floor * specific_ordered(gas, gas.density_floor, 0.0, 0.0, 0.0);

    return gas;
}

/* The ambient gas is the first species, with the floor's heat. */
static void add_stellar_gas(Model *model) {
    _Static_assert((int)MOST_SPECIES >= (int)MOST_SCALARS, "any scalar may be a species");
    const Params *params = &model->params;
    StellarGas *stellar = ALLOCATE(StellarGas, 1);
    const StellarEos eos = model->eos = stellar_eos_create(
        CGS_UNITS, (StellarParts){.radiation = !model->radiates, .coulomb = params->gas.coulomb});
    stellar->own_opacity = params->radiation.opacity == OPACITY_STELLAR;
    const Species species = params_species(params);
    for (int s = 0; s < species.count; s++)
        stellar->species[s] = nuclide_composition(species.nuclide[s]);

    Gas *gas = &model->gas;
    const Matter matter = stellar_matter(eos, stellar->species[0], gas->density_floor);
    const Thermal ambient =
        stellar_solve(eos, matter, GIVEN_HEAT, gas->energy_floor / gas->density_floor);
    stellar->coldest = fmin(0.5 * ambient.temperature, 1e3);
    gas->stellar = true;
    gas->ambient_energy += gas->density_floor * matter.cold.energy;
    gas->entropy_floor = gas->density_floor * carried_entropy(eos, ambient.entropy);
    model->radiation.inverse_cv = 1.0;
    model->stellar = stellar;
}

static Barotrope reference_from(const Params *params) {
    const double index = params->gas.reference_index;
    if (params_has_layers(params) && index == 0.0)
        return (Barotrope){BAROTROPE_THREE_HALVES, 1.5}; /* until simulation_take_tables() */
    const BarotropeKind polytrope = index == 1.5 ? BAROTROPE_THREE_HALVES : BAROTROPE_POLYTROPE;
    return (Barotrope){params->gas.eos != EOS_IDEAL && index == 0.0 ? BAROTROPE_ELECTRONS
                                                                    : (int)polytrope,
                       index, electrons_from(params)};
}

static Radiation radiation_from(const Params *params, const Field field[FIELDS]) {
    return (Radiation){.c = params->radiation.c,
                       .a = 4.0 * params->radiation.sigma / params->radiation.c,
                       .scattering = params->radiation.scattering,
                       .flux_opacity = params->radiation.flux_opacity,
                       .absorption_opacity = params->radiation.absorption_opacity,
                       .density_power = params->radiation.density_power,
                       .temperature_power = params->radiation.temperature_power,
                       .energy_floor = field[FIELD_RADIATION].floor,
                       .inverse_cv = (params->gas.gamma - 1.0) / params->gas.gas_constant,
                       .epsilon =
                           params->problem.name == PROBLEM_MARSHAK ? params->marshak.epsilon : 0.0,
                       .limited = params->radiation.limiter == LIMITER_NONE ? 0.0 : 1.0};
}

/* All that depends on the tiling. */
static void create_blocks(Simulation *sim, const Operator *const operators[]) {
    const Params *params = &sim->model.params;
    sim->operators = operators;
    sim->mark = data_mark();
    const Tiling *tiling = &sim->model.tiling;
    /* A whole tile is too much to send to a device; and the scaling estimate needs every halo. */
    if (!runtime_has_devices() && !params->tasks.trace)
        tiling_lend_rings(tiling);
    sim->tiles = tiles_data_create(&sim->model);
    sim->nearby = nearby_create(&sim->model, tiling->tiles, tiling->count);
    if (params->gravity.enabled)
        sim->gravity = gravity_create(&sim->model);
    operators_create(operators, sim);
    if (params->output.diagnostics == DIAGNOSTICS_BINARY)
        sim->census = ring_table_create(sim, "census", CENSUS_DOUBLES);
    if (sim->model.gas.stellar)
        sim->heat_sums = ring_table_create(sim, "heat_sums", HEAT_DOUBLES);
}

static void destroy_blocks(Simulation *sim) {
    data_destroy_since(sim->mark);
    opencl_release_memory();
    if (sim->gravity)
        gravity_destroy(sim->gravity);
    operators_destroy(sim);
    free(sim->census);
    free(sim->heat_sums);
    nearby_destroy(&sim->nearby);
    free(sim->tiles);
    tiling_destroy(&sim->model.tiling);
}

Simulation *simulation_create(const Params *params, const Operator *const operators[], int ranks,
                              int workers) {
    Simulation *sim = ALLOCATE(Simulation, 1);
    FieldTable fields;
    operators_fill_fields(operators, params, &fields);
    sim->model = (Model){.params = *params,
                         .grid = grid_create(params),
                         .tiling = tiling_create(params, ranks, workers),
                         .fields = fields,
                         .layout = fields.layout,
                         .gas = gas_from(params, fields.row),
                         .radiation = radiation_from(params, fields.row),
                         .reference = reference_from(params),
                         .omega = params->grid.omega,
                         .sky = 4.0 * params->radiation.incident_flux / params->radiation.c,
                         .boundary = {[SIDE_OUTER] = params->boundary.r_outer,
                                      [SIDE_LOWER] = params->boundary.z_lower,
                                      [SIDE_UPPER] = params->boundary.z_upper},
                         .balanced = params->gas.scheme == SCHEME_BALANCED,
                         .gravitates = params->gravity.enabled,
                         .radiates = params->radiation.enabled,
                         .swallows = params_has_point_mass(params),
                         .plain_work = params->gas.energy_scheme == ENERGY_PLAIN,
                         .pitch = pitch_for(params->grid.nphi)};
    if (params->gas.eos == EOS_STELLAR)
        add_stellar_gas(&sim->model);
    create_blocks(sim, operators);
    return sim;
}

void simulation_take_tables(Simulation *sim, double *tables) {
    sim->model.reference = (Barotrope){.kind = BAROTROPE_TABLE, .table.all = tables};
}

void simulation_take_tiling(Simulation *sim, Tiling tiling) {
    destroy_blocks(sim);
    sim->model.tiling = tiling;
    sim->fluxes_queued = false;
    create_blocks(sim, sim->operators);
}

void simulation_destroy(Simulation *sim) {
    destroy_blocks(sim);
    StellarGas *stellar = (StellarGas *)sim->model.stellar;
    if (stellar)
        stellar_eos_destroy(&sim->model.eos);
    free(stellar);
    free(sim->particles);
    free((double *)sim->model.reference.table.all);
    grid_destroy(&sim->model.grid);
    free(sim);
}
