/* From checked parameters to a simulation that is ready to step, and back. All are collective. */
#pragma once

#include "tasks/simulation.h"

/* Starts the runtime, and returns a simulation that fits in memory and holds nothing yet. */
Simulation *launch_empty(const Params *params);

/* Locks the run's folder and removes any earlier run from it, if that is allowed. */
void launch_claim_folder(const Params *params);

/* Starts the runtime and builds the initial state. Only when that has succeeded does it claim the
 * run's folder, and write the parameters and the equilibrium there. */
Simulation *launch_begin(const Params *params);

/* Destroys the simulation and stops the runtime. */
void launch_end(Simulation *sim);
