/* The tuner's search, on imaginary machines whose true times are known. A trial costs a second. */
#include "numeric.h"

#include <stdlib.h>
#include <string.h>

#include "app/tune/results.h"
#include "app/tune/search.h"
#include "app/tune/standings.h"

typedef struct {
    double contrast;     /* between settings: 0 makes them all alike */
    double noise, drift; /* of the logarithm: each trial's own, and a slow wave's */
    double wild;         /* the chance that a trial takes up to five times as long */
    int odd_trial;       /* counted from 1, it takes `odd_factor` times as long */
    double odd_factor;
    double device_speed; /* over the cores'; 0 if there is none */
    uint64_t seed;
} Machine;

static Params params;
static Machine machine;

/* The least is for 16 x 8 rings, unfused, under prio. */
static double true_seconds(const Setting *setting) {
    if (machine.device_speed > 0.0)
        return fmax(setting->on_cores, (1.0 - setting->on_cores) / machine.device_speed);
    return 1.0 + machine.contrast *
                     (fabs(log(setting->rings_r / 16.0)) + fabs(log(setting->rings_z / 8.0)) +
                      0.1 * setting->fuse + 0.1 * (strcmp(setting->scheduler.name, "prio") != 0));
}

static void imagine_trial(const Sweep *sweep, Trial *trial) {
    trial->wall_seconds = 1.0;
    trial->step_seconds =
        true_seconds(&trial->entrant->setting) *
        exp(machine.noise * normal(&machine.seed) + machine.drift * sin(sweep->spent / 40.0));
    if (uniform(&machine.seed, 0.0, 1.0) < machine.wild)
        trial->step_seconds *= uniform(&machine.seed, 1.5, 5.0);
    if (machine.odd_trial == sweep->trial_count + 1)
        trial->step_seconds *= machine.odd_factor;
}

static Sweep search(Machine imagined, double seconds, int repeats, int ranks) {
    machine = imagined;
    params_defaults(&params);
    params.grid.nr = params.grid.nphi = 64;
    params.grid.nz = 32;
    params.tasks.tile_r = params.tasks.tile_z = 32 / ranks;
    params.device_plan = (DevicePlan){machine.device_speed > 0.0, 1e9};
    params.tune.seconds = seconds;
    params.tune.repeats = repeats;
    Sweep sweep = {.params = &params,
                   .ranks = ranks,
                   .workers = 2,
                   .workers_alone = 3,
                   .own_scheduler = {"lws"},
                   .schedulers = {{"eager"}, {"prio"}},
                   .scheduler_count = 2,
                   .run = imagine_trial};
    sweep_search(&sweep);
    return sweep;
}

static bool advice_says(const Sweep *sweep, const char *words) {
    char text[4096] = "";
    FILE *out = fmemopen(text, sizeof text - 1, "w");
    assert_non_null(out);
    results_write_advice(out, sweep);
    assert_int_equal(fclose(out), 0);
    return strstr(text, words) != NULL;
}

static void it_finds_the_shape_the_fusion_and_the_scheduler(void **state) {
    (void)state;
    Sweep sweep = search((Machine){1.0}, 1000, 3, 1);
    assert_true(
        advice_says(&sweep, "[tasks]\ntile_r = 16\ntile_z = 8\nfuse = false\nscheduler = prio\n"));
    assert_false(advice_says(&sweep, "cannot be told apart"));
    sweep_destroy(&sweep);
}

static void no_one_trial_changes_the_advice(void **state) {
    (void)state;
    Sweep plain = search((Machine){1.0}, 150, 20, 1);
    for (int odd = 1; odd <= plain.trial_count; odd++) {
        Sweep sweep = search((Machine){1.0, .odd_trial = odd, .odd_factor = 5.0}, 150, 20, 1);
        assert_true(true_seconds(sweep_advice(&sweep)) == 1.0);
        sweep_destroy(&sweep);
        sweep = search((Machine){1.0, .odd_trial = odd, .odd_factor = 0.3}, 150, 20, 1);
        assert_true(true_seconds(sweep_advice(&sweep)) == 1.0);
        sweep_destroy(&sweep);
    }
    sweep_destroy(&plain);
}

static void trials_come_in_rounds_of_different_orders(void **state) {
    (void)state;
    Sweep sweep = search((Machine){1.0}, 1000, 3, 1);
    const Entrants *shapes = &sweep.entrants[SWEEP_SHAPES];
    assert_true(shapes->count >= 15);
    int tried[SETTINGS_MAX] = {0}, unmoved = 0;
    for (int i = 0; i < 3 * shapes->count; i++) {
        const Entrant *entrant = sweep.trials[i].entrant;
        assert_int_equal(tried[entrant - shapes->at]++, i / shapes->count);
        unmoved += i >= shapes->count && entrant == sweep.trials[i - shapes->count].entrant;
    }
    assert_true(unmoved < shapes->count / 2);
    sweep_destroy(&sweep);
}

static void the_budget_is_kept_and_whatever_is_tried_is_tried_twice(void **state) {
    (void)state;
    for (int seconds = 20; seconds < 400; seconds += 7) {
        Sweep sweep = search((Machine){1.0, 0.2, .seed = (uint64_t)seconds}, seconds, 20, 1);
        assert_in_range(sweep.trial_count, 0.8 * seconds, seconds);
        for (SweepStage stage = SWEEP_SHAPES; stage < SWEEP_STAGES; stage++) {
            assert_true(sweep.entrants[stage].count >= 2);
            for (int e = 0; e < sweep.entrants[stage].count; e++)
                assert_true(sweep.entrants[stage].at[e].rounds >= 2);
        }
        sweep_destroy(&sweep);
    }
}

static void with_no_time_only_the_configs_setting_is_tried(void **state) {
    (void)state;
    Sweep sweep = search((Machine){1.0}, 0.01, 3, 1);
    assert_int_equal(sweep.trial_count, 1);
    assert_true(setting_equals(sweep_advice(&sweep), &sweep.own));
    assert_true(advice_says(&sweep, "cut short"));
    sweep_destroy(&sweep);
}

static void no_shape_leaves_a_rank_without_tiles(void **state) {
    (void)state;
    Sweep sweep = search((Machine){1.0}, 1000, 1, 8);
    assert_true(sweep.trial_count > 10);
    for (int i = 0; i < sweep.trial_count; i++)
        assert_true(sweep.trials[i].entrant->setting.tiles >= 8);
    sweep_destroy(&sweep);
}

enum { SWEEPS = 200 };

/* Counts of sweeps. */
typedef struct {
    int changed, harmed; /* the advice is not the config's; and is truly slower */
    int tied;            /* it says that some cannot be told apart */
    int held;            /* all the final's intervals hold the true ratios */
    int best_shape;      /* it has the fastest shape */
} Tally;

static Tally tally(Machine imagined) {
    Tally found = {0};
    for (uint64_t seed = 1; seed <= SWEEPS; seed++) {
        imagined.seed = seed;
        Sweep sweep = search(imagined, 200, 20, 1);
        const Setting *advised = sweep_advice(&sweep);
        const Entrants *finalists = &sweep.entrants[SWEEP_FINAL];
        bool held = true;
        for (const Entrant *one = finalists->at; one < finalists->at + finalists->count; one++) {
            const Interval ratio = standings_ratio(finalists, one, finalists->at);
            const double truth = true_seconds(&one->setting) / true_seconds(&sweep.own);
            held = held && ratio.low <= truth && truth <= ratio.high;
        }
        found.changed += !setting_equals(advised, &sweep.own);
        found.harmed += true_seconds(advised) > true_seconds(&sweep.own);
        found.tied += advice_says(&sweep, "cannot be told apart");
        found.held += held;
        found.best_shape += advised->rings_r == 16 && advised->rings_z == 8;
        sweep_destroy(&sweep);
    }
    print_message(
        "contrast %g, noise %g: of %d, changed %d, harmed %d, tied %d, held %d, best %d\n",
        imagined.contrast, imagined.noise, SWEEPS, found.changed, found.harmed, found.tied,
        found.held, found.best_shape);
    assert_true(found.held >= 0.9 * SWEEPS);
    return found;
}

static void noise_alone_names_no_winner(void **state) {
    (void)state;
    const Tally found = tally((Machine){0.0, 0.2, 0.3, 0.05});
    assert_true(found.changed <= 0.05 * SWEEPS && found.tied >= 0.95 * SWEEPS);
}

static void a_real_gain_is_found_through_drift_and_wild_trials(void **state) {
    (void)state;
    Tally found = tally((Machine){0.1, 0.03, 0.3, 0.05});
    assert_true(found.changed >= 0.85 * SWEEPS && found.best_shape >= 0.75 * SWEEPS);
    assert_int_equal(found.harmed, 0);
    found = tally((Machine){0.5, 0.2, 0.3, 0.05});
    assert_true(found.changed >= 0.85 * SWEEPS);
    assert_int_equal(found.harmed, 0);
}

/* Cores and device end together at a share of 1 / (1 + speed). */
static void the_cores_share_suits_the_devices_speed(void **state) {
    (void)state;
    const struct {
        double speed;
        const char *advice;
    } cases[] = {{1.0, "core_share = 0.5\n"},
                 {4.0, "core_share = 0.2\n"},
                 {100.0, "core_share = auto\n"},
                 {0.01, "devices = none\n"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        Sweep sweep =
            search((Machine){.noise = 0.01, .device_speed = cases[i].speed, .seed = i}, 300, 20, 1);
        assert_true(advice_says(&sweep, cases[i].advice));
        sweep_destroy(&sweep);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_finds_the_shape_the_fusion_and_the_scheduler),
        cmocka_unit_test(no_one_trial_changes_the_advice),
        cmocka_unit_test(trials_come_in_rounds_of_different_orders),
        cmocka_unit_test(the_budget_is_kept_and_whatever_is_tried_is_tried_twice),
        cmocka_unit_test(with_no_time_only_the_configs_setting_is_tried),
        cmocka_unit_test(no_shape_leaves_a_rank_without_tiles),
        cmocka_unit_test(noise_alone_names_no_winner),
        cmocka_unit_test(a_real_gain_is_found_through_drift_and_wild_trials),
        cmocka_unit_test(the_cores_share_suits_the_devices_speed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
