/* What the history says of stellar matter's heat. */
#pragma once

#include "codelets/diagnostics/heat.h"
#include "tasks/simulation.h"

typedef struct {
    Hottest hottest;
    HeatSums sums;
} HeatReport;

/* Collective. All zero for another gas. */
HeatReport heat_measure(Simulation *sim);
