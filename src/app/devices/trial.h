/* The same few steps again and again, with different kinds of task on the devices. Every call is
 * collective. */
#pragma once

#include "app/devices/measures.h"
#include "runtime/task.h"
#include "tasks/simulation.h"

enum { TRIAL_STEPS = 2 };

/* A copy of a simulation between steps. */
typedef struct {
    Clock clock;
    double omega;
    Imposed imposed;
    void **conserved, **records; /* [tile], NULL for another rank's */
} Kept;

Kept kept_create(Simulation *sim);
void kept_destroy(Kept *kept, const Simulation *sim);

/* As the root saw it. The tasks' times are of all ranks. */
typedef struct {
    bool finished;
    Error failure;
    double seconds; /* of wall time */
    DeviceCounts device;
    Measures measures; /* zeros, unless they were asked for */
    int kinds;
    TaskTime tasks[TASK_KINDS_MAX];
} Trial;

/* `on_device` is a list of kinds, "all", or empty. The simulation is left at the end. */
Trial trial_run(Simulation *sim, const Kept *start, const char *on_device, bool measures);

/* The largest, over the time and the conserved fields, each measured against its own peak. It is
 * infinite for a NaN. */
double trial_difference(Simulation *sim, const Kept *expected);

/* Likewise over the ledger's entries for the whole grid, each against its total. */
double trial_ledger_difference(Simulation *sim, const Kept *expected);
