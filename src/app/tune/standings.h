/* What the trials of a stage say of its entrants. Times are compared only within a round, so that a
 * machine that changes speed favours nobody. */
#pragma once

#include "app/tune/statistics.h"
#include "app/tune/sweep.h"

#define STANDINGS_CONFIDENCE 0.95

/* Lists the entrants that have had `rounds` trials, fastest first, and returns how many they are.
 * With two rounds or more, nobody's slowest trial counts. */
int standings_rank(const Entrants *entrants, int rounds, int order[]);

/* Of a step. The interval takes in the machine's changes of speed. */
Interval standings_seconds(const Entrant *entrant);

/* The one's time over the other's. The intervals of all the stage's entrants against any one of
 * them hold together. Without two rounds in common, it is from 0 to infinity. */
Interval standings_ratio(const Entrants *entrants, const Entrant *one, const Entrant *other);

/* Of those that are shown to beat the first, the fastest; or else the first. */
const Entrant *standings_winner(const Entrants *entrants);
