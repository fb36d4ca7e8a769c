/* Choosing the size of each step, and keeping the time. */
#pragma once

#include "tasks/simulation.h"

Clock clock_start(const Model *model, Outlook outlook);
double clock_next_dt(const Clock *clock, const Model *model, double until);

/* After a step of dt that worked, and after one that did not. */
void clock_tick(Clock *clock, const Model *model, double dt, double until, Outlook outlook);
void clock_retry(Clock *clock, double dt);

/* Why the run cannot go on. Both return false. */
bool clock_explain_stall(const Clock *clock, double dt, Error *error);
bool clock_explain_fault(const Clock *clock, const Model *model, double dt, const Fault *fault,
                         Error *error);
