/* How a rank's cores are divided between its workers and the threads that serve them. */
#include "unit.h"

#include "runtime/machine/crew.h"

static void assert_crew(CrewNeeds needs, int workers, int device_cores, int message_cores) {
    needs.most_workers = needs.most_workers > 0 ? needs.most_workers : 128;
    const Crew crew = crew_plan(needs);
    assert_int_equal(crew.workers, workers);
    assert_int_equal(crew.device_cores, device_cores);
    assert_int_equal(crew.message_cores, message_cores);
}

static void a_lone_rank_without_devices_keeps_no_core(void **state) {
    (void)state;
    assert_crew((CrewNeeds){.cores = 64}, 64, 0, 0);
    assert_crew((CrewNeeds){.cores = 16, .most_workers = 4}, 4, 0, 0);
}

static void messages_get_a_core_of_eight_or_one_that_would_be_idle(void **state) {
    (void)state;
    assert_crew((CrewNeeds){.cores = 7, .has_messages = true}, 7, 0, 0);
    assert_crew((CrewNeeds){.cores = 8, .has_messages = true}, 7, 0, 1);
    assert_crew((CrewNeeds){.cores = 4, .has_messages = true, .most_workers = 4}, 4, 0, 0);
    assert_crew((CrewNeeds){.cores = 5, .has_messages = true, .most_workers = 4}, 4, 0, 1);
}

static void devices_get_cores_if_one_is_left_for_a_worker(void **state) {
    (void)state;
    assert_crew((CrewNeeds){.cores = 1, .devices = 1}, 1, 0, 0);
    assert_crew((CrewNeeds){.cores = 2, .devices = 1}, 1, 1, 0);
    assert_crew((CrewNeeds){.cores = 4, .devices = 4}, 4, 0, 0);
    assert_crew((CrewNeeds){.cores = 3, .devices = 1, .has_messages = true}, 2, 1, 0);
    assert_crew((CrewNeeds){.cores = 4, .devices = 1, .has_messages = true}, 2, 1, 1);
}

static void workers_that_are_asked_for_come_first(void **state) {
    (void)state;
    CrewNeeds needs = {.cores = 4, .devices = 1, .has_messages = true};
    for (needs.workers = 1; needs.workers <= 5; needs.workers++)
        assert_crew(needs, needs.workers, needs.workers <= 3, needs.workers <= 2);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_lone_rank_without_devices_keeps_no_core),
        cmocka_unit_test(messages_get_a_core_of_eight_or_one_that_would_be_idle),
        cmocka_unit_test(devices_get_cores_if_one_is_left_for_a_worker),
        cmocka_unit_test(workers_that_are_asked_for_come_first),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
