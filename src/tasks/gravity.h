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

/* Collective. Does nothing in a run without gravity. Conjugate gradients wait for their sums, and
 * leave the margin's four corners NaN. */
void submit_gravity(Simulation *sim, GravityOf gas);

/* Of conjugate gradients, since the run began or resumed; 0 with any other solver or none. */
long gravity_iterations(const Simulation *sim);

/* For the solvers: a block whose rings have `fields` each, of which the density is the first. */
typedef struct {
    Data *data;
    int fields;
} Density;

static inline Data *potential_of(const TileData *tile, GravityOf gas) {
    return (gas == GRAVITY_OF_NOW ? tile->now : tile->next).potential;
}
