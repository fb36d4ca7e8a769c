/* Timing steps of the config's own problem, from its initial state, under any [tasks] settings.
 * Every call is collective. */
#pragma once

#include "io/files/path.h"
#include "params/params.h"

typedef struct {
    bool has_stars; /* then they are built once, and each trial reads them from a snapshot */
    Path scratch;   /* the folder that holds it */
    double omega;
    DeviceChoice devices; /* with which the runtime was started */
    int steps; /* the same in every trial, as steps may differ in cost; 0 until it is known */
} Bench;

/* Starts the runtime. output.dir must exist. */
Bench bench_begin(const Params *params);

/* The seconds that a step takes, on the slowest rank. */
double bench_time_step(Bench *bench, const Params *params);

void bench_end(Bench *bench, const Params *params);
