#include "unit.h"

#include <string.h>
#include <unistd.h>

#include "core/reminder.h"
#include "core/warning.h"

static void it_is_silent_if_cancelled_in_time(void **state) {
    (void)state;
    reminder_cancel(reminder_set(3600 * 1000, "an hour"));
    assert_null(strstr(warnings_given(), "an hour"));
}

static void it_speaks_once_the_time_is_up(void **state) {
    (void)state;
    Reminder *reminder = reminder_set(0, "at once");
    sleep(1);
    reminder_cancel(reminder);
    assert_non_null(strstr(warnings_given(), "at once"));
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(it_is_silent_if_cancelled_in_time),
                                       cmocka_unit_test(it_speaks_once_the_time_is_up)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
