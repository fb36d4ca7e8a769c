#include "core/reminder.h"

#include <poll.h>
#include <pthread.h>
#include <stdlib.h>
#include <unistd.h>

#include "core/memory.h"
#include "core/warning.h"

struct Reminder {
    int milliseconds;
    const char *text;
    int pipe[2]; /* a byte through it wakes the thread */
    pthread_t thread;
};

static void *wait_and_warn(void *argument) {
    const Reminder *reminder = argument;
    if (poll(&(struct pollfd){reminder->pipe[0], POLLIN}, 1, reminder->milliseconds) == 0)
        warn_on_own_rank("%s", reminder->text);
    return NULL;
}

Reminder *reminder_set(int milliseconds, const char *text) {
    Reminder *reminder = ALLOCATE(Reminder, 1);
    *reminder = (Reminder){milliseconds, text};
    if (pipe(reminder->pipe) != 0 ||
        pthread_create(&reminder->thread, NULL, wait_and_warn, reminder) != 0)
        fail("cannot start a thread");
    return reminder;
}

void reminder_cancel(Reminder *reminder) {
    if (write(reminder->pipe[1], "", 1) != 1 || pthread_join(reminder->thread, NULL) != 0 ||
        close(reminder->pipe[0]) != 0 || close(reminder->pipe[1]) != 0)
        fail("cannot stop a thread");
    free(reminder);
}
