/* What a sweep prints and writes. */
#pragma once

#include <stdio.h>

#include "app/tune/sweep.h"

/* A line. */
void results_write_trial(FILE *out, const Sweep *sweep, const Trial *trial);

/* tune.csv, for trials of so many steps. */
void results_write_trials(FILE *out, const Sweep *sweep, int steps);

/* A table of each stage's settings, with their intervals. */
void results_write_stages(FILE *out, const Sweep *sweep);

/* tune.ini: a [tasks] section, under comments that say how sure it is. */
void results_write_advice(FILE *out, const Sweep *sweep);
