/* The tuner's estimates, against SciPy's and against how often their intervals hold. */
#include "numeric.h"

#include "app/tune/statistics.h"

/* From scipy.stats.t.ppf. */
static void students_t_is_as_tabulated(void **state) {
    (void)state;
    assert_within(statistics_student(1, 0.95), 12.706205, 1e-6);
    assert_within(statistics_student(2, 0.95), 4.302653, 1e-6);
    assert_within(statistics_student(5, 0.99), 4.032143, 1e-6);
    assert_within(statistics_student(10, 0.9), 1.812461, 1e-6);
    assert_within(statistics_student(59, 0.95), 2.000995, 1e-6);
}

/* The margin is that of Yuen's test, in scipy.stats.ttest_ind with trim=0.2, against a constant. */
static void the_trimmed_mean_ignores_a_wild_value(void **state) {
    (void)state;
    const double values[] = {12, 9, 1000, 10, 14, 7, 11};
    const Interval found = statistics_trimmed_mean(values, 7, 0.95);
    assert_within(found.value, 11.2, 1e-12);
    assert_within(found.high - found.value, 3.251440, 1e-6);
    assert_within(found.value - found.low, 3.251440, 1e-6);
    assert_true(statistics_low_median(values, 7) == 11 && statistics_low_median(values, 4) == 10);
}

static void one_value_bounds_nothing(void **state) {
    (void)state;
    const Interval found = statistics_trimmed_mean((double[]){3.0}, 1, 0.95);
    assert_true(found.value == 3.0 && found.low == -INFINITY && found.high == INFINITY);
}

/* The difference of two like timings is symmetric about zero, whatever their noise. */
static void intervals_hold_as_often_as_they_claim(void **state) {
    (void)state;
    enum { SAMPLES = 4000, MOST = 20 };
    uint64_t seed = 29;
    for (int count = 2; count <= MOST; count += 3)
        for (int wild = 0; wild <= 1; wild++) {
            int held = 0;
            for (int sample = 0; sample < SAMPLES; sample++) {
                double differences[MOST] = {0};
                for (int i = 0; i < 2 * count; i++)
                    differences[i / 2] +=
                        (i % 2 ? 1 : -1) *
                        (normal(&seed) + 10.0 * wild * (uniform(&seed, 0, 1) < 0.1));
                const Interval found = statistics_trimmed_mean(differences, count, 0.95);
                held += found.low < 0.0 && found.high > 0.0;
            }
            print_message("%d values, wild %d: %.3f\n", count, wild, (double)held / SAMPLES);
            assert_in_range(held, 0.92 * SAMPLES, 0.985 * SAMPLES);
        }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(students_t_is_as_tabulated),
        cmocka_unit_test(the_trimmed_mean_ignores_a_wild_value),
        cmocka_unit_test(one_value_bounds_nothing),
        cmocka_unit_test(intervals_hold_as_often_as_they_claim),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
