/* Noticing that gas which holds no mass has been setting the time step. */
#pragma once

#include "tasks/simulation.h"

/* It starts as zeros. */
typedef struct {
    int slow_looks;       /* less the others since */
    bool is_calm;         /* there were none after the last look */
    double told_slowdown; /* in the last warning */
} Watch;

/* Collective, after each step. */
void watch_step(Watch *watch, Simulation *sim);
