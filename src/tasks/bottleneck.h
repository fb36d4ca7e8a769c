/* The cell that sets the time step. */
#pragma once

#include "tasks/simulation.h"

typedef struct {
    int j, l, k;
    double density, speed, sound_speed;
} Bottleneck;

/* Collective, and slow: it is for explaining a failure. The primitives must be those of `now`. */
Bottleneck bottleneck_find(Simulation *sim);
