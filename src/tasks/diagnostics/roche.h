/* Finding the two stars and the Lagrange points, from the state alone. */
#pragma once

#include "codelets/diagnostics/census.h"
#include "tasks/simulation.h"

/* Collective. `as_pair` may leave out accreted gas, and `z` is the height of the orbit. */
Roche roche_find(Simulation *sim, const Sighting *sighting, const Sighting *as_pair, double z);
