/* From the heat, the thermal pressure or the entropy, back to the temperature. */
#include "stellar/stellar_fixture.h"

#include "physics/stellar/dilute.h"
#include "physics/stellar/temperature.h"

typedef struct {
    StellarEos eos;
    Matter matter;
    Thermal truth;
    Given given;
    double value;
} Case;

static Case case_at(int i, Composition mixture, double density, double temperature) {
    Case c = {.eos = eos_with(i & 1, i & 2), .given = (Given)(i % 3)};
    c.matter = stellar_matter(c.eos, mixture, density);
    c.truth = stellar_at(c.eos, c.matter, temperature);
    c.value = (const double[]){c.truth.heat, c.truth.thermal_pressure, c.truth.entropy}[c.given];
    return c;
}

static void assert_state(Thermal found, Thermal truth, double tolerance) {
    assert_true(thermal_settled(found));
    assert_relative(found.temperature, truth.temperature, tolerance);
    assert_relative(found.heat, truth.heat, tolerance);
    assert_relative(found.thermal_pressure, truth.thermal_pressure, tolerance);
    assert_within(found.entropy, truth.entropy, tolerance * truth.heat_capacity);
    assert_relative(found.sound_squared, truth.sound_squared, 1e3 * tolerance);
}

static void the_search_always_settles(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (int i = 0; i < 5 * TRIALS; i++) {
        const Composition mixture = random_mixture(&seed);
        const double density = decades(&seed, -25, 15);
        const Case c = case_at(i, mixture, density, decades(&seed, -3, 14));
        assert_state(stellar_solve(c.eos, c.matter, c.given, c.value), c.truth, 1e-11);
    }
}

/* Pairs without photons are abrupt, and left to the search. */
static void three_look_ups_are_nearly_always_enough(void **state) {
    (void)state;
    uint64_t seed = 2;
    int unsettled = 0;
    for (int i = 0; i < 5 * TRIALS; i++) {
        const Composition mixture = random_mixture(&seed);
        const double density = decades(&seed, -12, 10);
        const Case c = case_at(i, mixture, density, decades(&seed, 3, i & 1 ? 10 : 8));
        const Thermal found = stellar_quick(c.eos, c.matter, c.given, c.value);
        if (thermal_settled(found))
            assert_state(found, c.truth, 1e-8);
        else
            unsettled++;
    }
    print_message("%d of %d unsettled\n", unsettled, 5 * TRIALS);
    assert_in_range(unsettled, 0, 5 * TRIALS / 100);
}

static void one_look_up_is_enough_from_close_by(void **state) {
    (void)state;
    uint64_t seed = 3;
    for (int i = 0; i < TRIALS; i++) {
        const Composition mixture = random_mixture(&seed);
        const double density = decades(&seed, -12, 10), t = decades(&seed, 3, 8);
        const Case c = case_at(i, mixture, density, t);
        assert_state(stellar_refine(c.eos, c.matter, c.given, c.value, t * 1.0005), c.truth, 1e-8);
        assert_false(thermal_settled(stellar_refine(c.eos, c.matter, c.given, c.value, 1.1 * t)));
    }
}

static void impossible_values_get_the_nearest_state_and_nans_show(void **state) {
    (void)state;
    for (int i = 0; i < 12; i++) {
        const Case c = case_at(i, pure("c12"), 1e6, 1e7);
        const Thermal coldest = stellar_solve(c.eos, c.matter, c.given, -1e30);
        assert_true(thermal_settled(coldest));
        assert_relative(coldest.temperature, 5.55e-4, 1e-3);
        assert_true(coldest.heat > 0);
        assert_relative(stellar_solve(c.eos, c.matter, c.given, 1e100).temperature, 5.27e16, 1e-3);
        assert_true(isnan(stellar_solve(c.eos, c.matter, c.given, NAN).thermal_pressure));
        assert_true(isnan(stellar_quick(c.eos, c.matter, c.given, NAN).thermal_pressure));
        const Matter broken = stellar_matter(c.eos, pure("c12"), NAN);
        assert_true(isnan(stellar_solve(c.eos, broken, c.given, c.value).thermal_pressure));
    }
}

/* Too thin to be degenerate, and too cool for pairs. */
static void thin_gas_has_a_closed_form(void **state) {
    (void)state;
    uint64_t seed = 7;
    for (int i = 0; i < TRIALS; i++) {
        const Composition mixture = random_mixture(&seed);
        const double density = decades(&seed, -11, -5), temperature = decades(&seed, 5, 7);
        const Case c = case_at(i, mixture, density, temperature);
        const Dilute gas = dilute_matter(c.eos, mixture, density);
        const double beta = temperature / c.eos.rest_temperature;
        const Thermal found = dilute_state(c.eos, gas, density, beta);
        assert_relative(found.heat, c.truth.heat, 3e-3);
        assert_relative(found.thermal_pressure, c.truth.thermal_pressure, 3e-3);
        assert_relative(found.heat_capacity, c.truth.heat_capacity, 6e-3);
        assert_relative(dilute_from_heat(gas, c.truth.heat / enthalpy_scale(c.eos.electrons)), beta,
                        5e-3);
        assert_relative(dilute_from_entropy(gas, c.truth.entropy / c.eos.gas_constant), beta, 5e-3);
        assert_relative(dilute_from_entropy(gas, dilute_entropy(gas, beta)), beta, 2e-3);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_search_always_settles),
        cmocka_unit_test(three_look_ups_are_nearly_always_enough),
        cmocka_unit_test(one_look_up_is_enough_from_close_by),
        cmocka_unit_test(thin_gas_has_a_closed_form),
        cmocka_unit_test(impossible_values_get_the_nearest_state_and_nans_show),
    };
    return cmocka_run_group_tests(tests, create_eos, destroy_eos);
}
