/* Which of its energy and its entropy a cell of stellar matter believes. */
#include "gas_fixture.h"
#include "stellar/stellar_fixture.h"

#include "rings/matter/stellar.h"

static const double CORE = 1e8, COLD = 1.3e7;

/* Of carbon at rest, whose energy and entropy tell of different temperatures. */
static double believed(double density, double by_energy, double by_entropy) {
    const Matter matter = stellar_matter(shared_eos, pure("c12"), density);
    const double heat = stellar_at(shared_eos, matter, by_energy).heat;
    const Evidence cell = {matter.cold.energy + heat, heat,
                           stellar_at(shared_eos, matter, by_entropy).entropy};
    assert_int_equal(trusted_in(cell), GIVEN_HEAT);
    return believed_state(shared_eos, matter, cell, 1e3).temperature;
}

static void degenerate_gas_does_not_leap(void **state) {
    (void)state;
    assert_relative(believed(CORE, 3e9, COLD), COLD, 1e-9);
    assert_relative(believed(1e6, 5e8, 4.9e7), 4.9e7, 1e-9);
}

static void it_follows_its_energy_once_a_shock_has_warmed_it(void **state) {
    (void)state;
    assert_relative(believed(CORE, 3e9, 1e9), 3e9, 1e-9);
    assert_relative(believed(1e6, 5e8, 5.1e7), 5e8, 1e-9);
}

static void gas_whose_heat_is_most_of_its_energy_may_leap(void **state) {
    (void)state;
    assert_relative(believed(1e2, 1e8, 1e6), 1e8, 1e-9);
    assert_relative(believed(1e6, 3e9, COLD), 3e9, 1e-9);
}

static void cold_core(const void *context, const Grid *grid, int j, int l, int k,
                      double values[INPUT_FIELDS]) {
    (void)context, (void)grid, (void)j, (void)l, (void)k;
    const Matter matter = stellar_matter(shared_eos, pure("c12"), CORE);
    values[FIELD_DENSITY] = CORE;
    values[FIELD_PRESSURE] =
        matter.cold.pressure + stellar_at(shared_eos, matter, COLD).thermal_pressure;
    values[FIELD_SCALARS] = 1.0;
}

/* The second pass starts from the energy's own temperature, where one look-up would settle. */
static void a_ring_keeps_an_error_of_its_energy_out_of_its_entropy(void **state) {
    (void)state;
    Simulation *sim = simulation_of(
        OVERRIDES("gas.eos=stellar", "gas.species=c12", "gas.tracer=false"), cold_core, NULL);
    const ptrdiff_t pitch = sim->model.pitch;
    void *conserved = copy_of(sim->tiles->now.conserved),
         *primitive = copy_of(sim->tiles->primitive);
    double *scratch = ALLOCATE(double, (STELLAR_SCRATCH_FIELDS + 1) * pitch);
    const Ring ring = ring_at(site_of(sim->tiles), 0, 3, scratch + LINE_DOUBLES);
    Cells u = RING_IN(&ring, conserved_block, conserved),
          w = RING_IN(&ring, primitive_block, primitive),
          temperature = w + (sim->model.layout.thermal + TEMPERATURE) * pitch;
    const Matter matter = stellar_matter(shared_eos, pure("c12"), CORE);
    const double entropy = u[ENTROPY * pitch], false_temperature = 3e9;
    u[ENERGY * pitch] =
        CORE * (matter.cold.energy + stellar_at(shared_eos, matter, false_temperature).heat);

    for (int warm = 0; warm < 2; warm++) {
        temperature[0] = false_temperature;
        stellar_primitives(&ring, u, warm, w, ring.scratch);
        assert_relative(temperature[0], COLD, 1e-6);
    }
    stellar_synchronise(&ring, u, w, ring.scratch);
    assert_relative(u[ENTROPY * pitch], entropy, 1e-9);
    free(conserved);
    free(primitive);
    free(scratch);
    simulation_end(sim);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(degenerate_gas_does_not_leap),
        cmocka_unit_test(it_follows_its_energy_once_a_shock_has_warmed_it),
        cmocka_unit_test(gas_whose_heat_is_most_of_its_energy_may_leap),
        cmocka_unit_test(a_ring_keeps_an_error_of_its_energy_out_of_its_entropy),
    };
    create_eos(NULL);
    const int failures = RUN_WITH_RANKS(tests);
    destroy_eos(NULL);
    return failures;
}
