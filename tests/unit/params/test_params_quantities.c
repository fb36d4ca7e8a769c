/* Values with units, and the two ways to give a binary's masses. */
#include "params_fixture.h"

#include <math.h>

#define PAIR "[problem]\nname = binary\n[binary]\n"
#define SUNS PAIR "donor_mass = 0.4 Msun\naccretor_mass = 0.6 Msun\n"
#define SUMS PAIR "mass_ratio = 0.5\ntotal_mass = 3\n"
#define EACH PAIR "donor_mass = 1\naccretor_mass = 2\n"

/* The IAU's nominal GM over CODATA's G. */
static const double SUN = 1.3271244e26 / 6.6743e-8;

static void assert_near(double value, double exact) {
    if (!(fabs(value - exact) <= 1e-6 * fabs(exact)))
        fail_msg("%.10g is not %.10g", value, exact);
}

static void test_spellings_of_a_mass(void **state) {
    (void)state;
    char *const forms[] = {"0.5 Msun",      "0.5Msun",     "5e-1msun",   "1/2 M_sun",
                           "0.5\u00A0Msol", "0.5 M\u2609", "0.5 * MSUN", "0.5 solar masses",
                           "9.94205d29 kg", "9.94205e32g", ".5 solMass"};
    for (size_t i = 0; i < sizeof forms / sizeof *forms; i++) {
        char argument[100];
        snprintf(argument, sizeof argument, "binary.donor_mass=%s", forms[i]);
        assert_near(load(SUNS, OVERRIDES(argument)).binary.donor_mass, 0.5 * SUN);
    }
}

static void test_lengths(void **state) {
    (void)state;
    const Params params = load(
        SUNS "separation = 0.1 au\n[grid]\nr_max = 2. Rsun\nz_min = -400 km\nz_max = 3e5 m", NULL);
    assert_near(params.binary.separation, 1.495978707e12);
    assert_near(params.grid.r_max, 1.3914e11);
    assert_near(params.grid.z_min, -4e7);
    assert_near(params.grid.z_max, 3e7);
    assert_near(params.gravity.G, 6.6743e-8);
    assert_near(params.gas.gas_constant, 1.380649e-16 / (4.0 / 3 * 1.66053907e-24));
}

static void test_values_come_into_the_runs_own_units(void **state) {
    (void)state;
    const Params named = load(SUNS "separation = 3 km\n[units]\nmass = 2 Msun\nlength = 1e5", NULL);
    assert_near(named.binary.total_mass, 0.5);
    assert_near(named.binary.separation, 3);
    assert_near(named.gravity.G, 1);
    assert_near(load(SUNS "[gravity]\nG = 6.674e-11", NULL).binary.total_mass, 1e-3 * SUN);
}

static void test_values_that_cannot_be_converted(void **state) {
    (void)state;
    assert_refused(SUNS, OVERRIDES("binary.donor_mass=3 km"), "units of mass: Msun, kg, g");
    assert_refused(SUNS, OVERRIDES("grid.r_max=3 ly"), "has 'ly' after the number");
    assert_refused(SUNS, OVERRIDES("binary.donor_mass=0,4 Msun"), "has a comma");
    assert_refused(SUNS, OVERRIDES("binary.donor_mass=-1 Msun"), "is out of range");
    assert_refused(SUNS, OVERRIDES("binary.donor_mass=Msun"), "is not a number");
    assert_refused(SUNS, OVERRIDES("binary.donor_mass=1e300 Msun"), "beyond the range");
    assert_refused(SUNS, OVERRIDES("binary.index=1 Msun"), "has 'Msun' after the number");
    assert_refused(SUNS, OVERRIDES("gravity.G=1"), "give units.length and units.mass");
    assert_refused(SUNS "separation = 2.58", NULL, "such as binary.separation = 2.58 (case.ini:6)");
    assert_refused(SOD, OVERRIDES("binary.donor_mass=1 Msun"), "does not apply");
    assert_refused("[binary]\ndonor_mass = 1 Msun", NULL, "problem.name is missing");
    assert_refused(SOD, OVERRIDES("grid.r_max=4 km"), "nothing says what the run's own units are");
}

static void test_times_in_orbits(void **state) {
    (void)state;
    char *const forms[] = {"time.end=3 orbits", "time.end=3orbit", "time.end= 6/2 * Orbits "};
    for (size_t i = 0; i < sizeof forms / sizeof *forms; i++) {
        const Params params = load(SUMS "[time]\nend = 7", OVERRIDES(forms[i]));
        assert_true(params.time.orbits == 3 && isinf(params.time.end));
    }
    const char *config =
        SUMS "[time]\nend = 2 orbits# or so\n[output]\nsnapshot_every = 1/4 orbits";
    const Params filed = load(config, NULL);
    assert_true(filed.time.orbits == 2 && isinf(filed.time.end));
    assert_true(filed.output.snapshot_orbits == 0.25 && isinf(filed.output.snapshot_every));
    const Params timed = load(config, OVERRIDES("time.end=5", "output.snapshot_every=2"));
    assert_true(timed.time.end == 5 && isinf(timed.time.orbits));
    assert_true(timed.output.snapshot_every == 2 && isinf(timed.output.snapshot_orbits));
    assert_true(isinf(load(config, OVERRIDES("output.snapshot_every=0")).output.snapshot_orbits));
    assert_true(isinf(load(config, OVERRIDES("output.snapshot_orbits=0")).output.snapshot_orbits));
}

static void test_orbits_that_cannot_be_counted(void **state) {
    (void)state;
    assert_refused(SOD, OVERRIDES("time.end=3 orbits"), "needs a binary or a rotating grid");
    assert_refused(SOD, OVERRIDES("output.snapshot_every=1 orbit"), "needs a binary or a rotating");
    assert_refused(SUMS, OVERRIDES("time.end=-1 orbits"), "is out of range");
    assert_refused(SUMS, OVERRIDES("time.end=orbits"), "is not a number");
    assert_refused(SUMS, OVERRIDES("time.end=3 turns"), ", orbits");
    assert_refused(SUMS, OVERRIDES("time.max_dt=1 orbits"), "has 'orbits' after the number");
    assert_refused(SUMS "[time]\norbits = 2\nend = 3 orbits", NULL, "duplicate key time.orbits");
    assert_refused(SUMS "[output]\nsnapshot_every = 1\nsnapshot_orbits = 1", NULL,
                   "cannot be given together with");
}

static void assert_masses(const char *config, char *const overrides[], double donor,
                          double accretor) {
    const Params params = load(config, overrides);
    assert_near(params.binary.donor_mass, donor);
    assert_near(params.binary.accretor_mass, accretor);
    assert_near(params.binary.mass_ratio, donor / accretor);
    assert_near(params.binary.total_mass, donor + accretor);
}

static void test_an_override_of_a_mass_keeps_its_mate(void **state) {
    (void)state;
    const char *configs[] = {SUMS, EACH, SUMS "donor_mass = 1\naccretor_mass = 2"};
    for (size_t i = 0; i < sizeof configs / sizeof *configs; i++) {
        assert_masses(configs[i], NULL, 1, 2);
        assert_masses(configs[i], OVERRIDES("binary.donor_mass=1.5"), 1.5, 2);
        assert_masses(configs[i], OVERRIDES("binary.accretor_mass=5"), 1, 5);
        assert_masses(configs[i], OVERRIDES("binary.mass_ratio=0.2"), 0.5, 2.5);
        assert_masses(configs[i], OVERRIDES("binary.total_mass=6"), 2, 4);
        assert_masses(configs[i], OVERRIDES("binary.donor_mass=7", "binary.accretor_mass=9"), 7, 9);
    }
}

static void test_masses_in_conflict(void **state) {
    (void)state;
    assert_refused(PAIR "donor_mass = 1", NULL, "needs a number for binary.accretor_mass");
    assert_refused(EACH "total_mass = 4", NULL, "two ways to give the masses");
    assert_refused(EACH, OVERRIDES("binary.donor_mass=2", "binary.mass_ratio=3"), "two ways");
    assert_refused(PAIR "donor_mass = 1e300\naccretor_mass = 1e-300", NULL, "double precision");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_spellings_of_a_mass),
        cmocka_unit_test(test_lengths),
        cmocka_unit_test(test_values_come_into_the_runs_own_units),
        cmocka_unit_test(test_values_that_cannot_be_converted),
        cmocka_unit_test(test_times_in_orbits),
        cmocka_unit_test(test_orbits_that_cannot_be_counted),
        cmocka_unit_test(test_an_override_of_a_mass_keeps_its_mate),
        cmocka_unit_test(test_masses_in_conflict),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, remove_scratch_folder);
}
