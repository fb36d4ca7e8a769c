/* The search that `lobeflow tune` makes. It does not know how a trial is timed. */
#pragma once

#include "app/tune/settings.h"

void sweep_search(Sweep *sweep);
void sweep_destroy(Sweep *sweep);

/* The config's own, unless the final showed another to be faster. */
const Setting *sweep_advice(const Sweep *sweep);
