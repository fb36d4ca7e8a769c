/* The sums behind a row of the history, for a made-up pair of stars in rough gas. */
#pragma once

#include "rings/diagnostics/census.h"
#include "tasks/simulation.h"

enum { MEASURED_COLUMNS = 3 * CENSUS_DOUBLES };

typedef struct {
    double sums[MEASURED_COLUMNS], peaks[MEASURED_COLUMNS]; /* over the rings */
} Measures;

/* Collective. */
Measures measures_take(Simulation *sim);

/* The largest, each against its own size. It is infinite for a NaN. */
double measures_difference(const Measures *found, const Measures *expected);
