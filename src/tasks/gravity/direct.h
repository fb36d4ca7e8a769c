/* gravity.solver = direct: the graph from the density's Fourier coefficients to the potential. */
#pragma once

#include "codelets/gravity/fourier.h"
#include "tasks/gravity/source.h"
#include "tasks/gravity/transpose.h"

typedef struct DirectGravity DirectGravity;

/* `modes` are the density's, for each tile. */
DirectGravity *direct_gravity_create(const Fourier *fourier, Shares modes);
void direct_gravity_destroy(DirectGravity *direct);

/* After the tasks that write those. */
void submit_direct_gravity(Simulation *sim, DirectGravity *direct, GravityOf gas);

int direct_gravity_z_modes(const DirectGravity *direct);
