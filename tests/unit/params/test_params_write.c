/* Written parameters read back bit for bit, and the reference lists every key. */
#include "params_fixture.h"

#include <math.h>

#include "core/text/number.h"
#include "core/text/text.h"
#include "params/table.h"

/* Marsaglia's xorshift, so that every platform draws the same cases. */
static uint64_t random_bits(void) {
    static uint64_t bits = 20120301;
    bits ^= bits << 13;
    bits ^= bits >> 7;
    bits ^= bits << 17;
    return bits;
}

static double random_real(const Key *key) {
    const KeyRange range = key->range;
    const bool is_bounded = params_key_is_bounded(key);
    if (is_bounded && isfinite(range.high))
        return range.high - (range.high - range.low) * ldexp((double)(random_bits() >> 12), -52);
    double number = NAN;
    while (!isfinite(number) || (is_bounded && number <= range.low)) {
        const uint64_t bits = random_bits();
        memcpy(&number, &bits, sizeof number);
    }
    return number;
}

static void randomise_path(char *path, const char *start) {
    static const char *const pieces[] = {"a", "Z", " ",  "\t", "\"",     "'",      "#",     ";",
                                         "=", "[", "\\", "/",  "\u00A0", "\u201C", "\u661F"};
    memset(path, 0, PARAMS_TEXT_MAX);
    text_append(path, PARAMS_TEXT_MAX, start);
    for (uint64_t left = 1 + random_bits() % 12; left > 0; left--)
        text_append(path, PARAMS_TEXT_MAX,
                    pieces[random_bits() % (sizeof pieces / sizeof *pieces)]);
}

static void randomise_key(Params *params, const Key *key) {
    void *member = (char *)params + key->offset;
    if (key->type == KEY_REAL)
        *(double *)member = random_real(key);
    else if (key->type == KEY_INT)
        *(int *)member = (int)fmin(8.0 + 2.0 * (double)(random_bits() % 400000), key->range.high);
    else if (key->type == KEY_LONG)
        *(long *)member = 1 + (long)(random_bits() >> 16);
    else if (key->type == KEY_BOOL)
        *(bool *)member = random_bits() % 2;
    else if (key->is_path && !key->preset)
        randomise_path(member, member == params->problem.file ? "/" : "");
}

static void randomise(Params *params, ProblemName problem) {
    params_defaults(params);
    params->problem.name = problem;
    for (const Key *key = params_keys; key < params_keys + params_key_count; key++)
        if (params_key_applies(key, params) && (!key->preset || random_bits() % 4 > 0))
            randomise_key(params, key);
    params->grid.axis = (AxisMode)(random_bits() % 2);
    params->boundary.r_outer = (Boundary)(random_bits() % BOUNDARY_PERIODIC);
    params->gas.scheme = SCHEME_CENTRAL; /* auto is resolved before anything is written */
    params->time.integrator = INTEGRATOR_RK3;
    params->gravity.inner_stages = INNER_STAGES_SOLVED;
    params->grid.follow_orbit = FOLLOW_FALSE;
    params->grid.centre = CENTRE_OF_MASS;
    memcpy(params->gas.species, "none", sizeof "none");
    Params plain; /* a layered star's keys go together, and have tests of their own */
    params_defaults(&plain);
    params->donor = plain.donor;
    params->accretor = plain.accretor;

    /* The rules between keys. */
    params->gravity.enabled = true;
    params->boundary.z_lower = BOUNDARY_REFLECT;
    params->grid.z_min = params->grid.equatorial_symmetry ? 0 : -fabs(params->grid.z_min);
    params->grid.z_max = fabs(params->grid.z_max);
    params->radiation.incident_flux = 0;
    params->radiation.enabled &= params->radiation.scattering > 0;
    params->gas.hydrodynamics = true;
    params->units.mass = params->units.length;
    if (params->polytrope.axis_ratio < 1)
        params->star.spin = 0;
    if (params_lone_star_spins(params))
        params->polytrope.offset_x = 0;
    if (params->binary.period > 0)
        params->binary.separation = 0;
    if (params->binary.transfer_rate > 0)
        params->binary.eccentricity = 0;
    params->observer.distance = fmax(params->observer.distance, 1e12);
    if (problem == PROBLEM_BINARY) {
        params->binary.total_mass = 1.0 + fabs(log(params->binary.total_mass));
        params->binary.mass_ratio = 1.0 / (1.0 + fabs(log(params->binary.mass_ratio)));
        params->binary.accretor_mass = params->binary.total_mass / (1 + params->binary.mass_ratio);
        params->binary.donor_mass = params->binary.accretor_mass * params->binary.mass_ratio;
    } else if (params->grid.omega == 0) {
        params->binary.driving_rate = 0;
    }
    const double size =
        fmax(params->grid.r_max, fmax(fabs(params->grid.z_min), fabs(params->grid.z_max)));
    if (isfinite(params->grid.extent)) /* within the limits on the growing cells */
        params->grid.extent = fmin(fmax(params->grid.extent, size), 2 * size);
    if (params->grid.grading == 0 || params->grid.fine_radius == 0 || problem == PROBLEM_BINARY)
        params->grid.grading = params->grid.belt = 1;
    if (params->grid.growth < 1.01) /* auto, or too slow for those limits */
        params->grid.growth = 1.2;
    if (params->binary.transfer_rate > 0)
        params->binary.donor_fill = 0;
    if (problem != PROBLEM_BINARY || isfinite(params->time.end))
        params->time.orbits = INFINITY;
    if (problem != PROBLEM_BINARY || isfinite(params->output.snapshot_every))
        params->output.snapshot_orbits = INFINITY;
}

static void test_random_parameters_round_trip(void **state) {
    (void)state;
    for (int trial = 0; trial < 400; trial++) {
        Params written, reread;
        randomise(&written, (ProblemName)(trial % (PROBLEM_FILE + 1)));
        FILE *file = fopen(CONFIG, "w");
        assert_non_null(file);
        params_write(&written, file);
        assert_int_equal(fclose(file), 0);

        Error error = {""};
        const bool ok = params_load(&reread, CONFIG, 0, NULL, &error);
        assert_string_equal(error.text, "");
        assert_true(ok);
        assert_memory_equal(&written, &reread, sizeof written);
    }
}

static void test_numbers_are_short(void **state) {
    (void)state;
    assert_string_equal(number_print(0.1).text, "0.1");
    assert_string_equal(number_print(0.1 + 0.2).text, "0.30000000000000004");
    assert_string_equal(number_print(300).text, "300");
    assert_string_equal(number_print(1.49e-23).text, "1.49e-23");
    assert_string_equal(number_print(5e-324).text, "5e-324");
    assert_string_equal(number_print(-0.0).text, "-0");
}

static void assert_reference_has(bool markdown, const char *sample) {
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    assert_non_null(out);
    params_describe(out, markdown);
    assert_int_equal(fclose(out), 0);
    for (int k = 0; k < params_key_count; k++)
        assert_non_null(strstr(text, params_keys[k].help));
    assert_non_null(strstr(text, sample));
    free(text);
}

static void test_the_reference_lists_every_key(void **state) {
    (void)state;
    assert_reference_has(false, "time.cfl = 0.9  (a number above 0 and up to 1.5)");
    assert_reference_has(true, "| `axis` | `merge` | merge or resolve |");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_random_parameters_round_trip),
        cmocka_unit_test(test_numbers_are_short),
        cmocka_unit_test(test_the_reference_lists_every_key),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, remove_scratch_folder);
}
