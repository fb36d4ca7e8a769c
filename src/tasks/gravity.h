/* The task graph of self-gravity. */
#pragma once

#include "tasks/simulation.h"

Gravity *gravity_create(const Model *model, int ranks);
void gravity_destroy(Gravity *gravity);

typedef enum {
    GRAVITY_OF_NOW,   /* now.conserved -> now.potential */
    GRAVITY_OF_STAGE, /* primitive -> next.potential */
    GRAVITY_OF_NEXT   /* next.conserved -> next.potential */
} GravityOf;

/* Does nothing in a run without gravity. */
void submit_gravity(Simulation *sim, GravityOf gas);
