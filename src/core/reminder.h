/* A warning that is given only if something takes too long. */
#pragma once

typedef struct Reminder Reminder;

/* The text must last until the reminder is cancelled. */
Reminder *reminder_set(int milliseconds, const char *text);
void reminder_cancel(Reminder *reminder);
