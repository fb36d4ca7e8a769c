/* Runge-Kutta schemes that are means of Euler steps, and so keep whatever those keep positive. */
#pragma once

#include "params/params.h"

enum { MOST_STAGES = 4 };

/* Each stage is U <- U0 + weight (U + stride dt L(U) - U0). */
typedef struct {
    int stages;
    double stride;
    double weight[MOST_STAGES];
    double stable_cfl; /* for waves along one direction; 0 if time.cfl is left to the user */
} Integrator;

/* Shu & Osher (1988) */
static const Integrator RK3 = {.stages = 3, .stride = 1.0, .weight = {1.0, 1.0 / 4, 2.0 / 3}};

/* Four half steps (Kraaijevanger 1991), so a step may be twice as long. */
static const Integrator RK43 = {
    .stages = 4, .stride = 0.5, .weight = {1.0, 1.0, 1.0 / 3, 1.0}, .stable_cfl = 0.775};

static inline const Integrator *integrator_of(const Params *params) {
    return params->time.integrator == INTEGRATOR_RK43 ? &RK43 : &RK3;
}

/* Of the gas that a stage begins with, as a share of the step. */
static inline double stage_time(const Integrator *scheme, int stage) {
    double time = 0.0;
    for (int before = 0; before < stage; before++)
        time = scheme->weight[before] * (time + scheme->stride);
    return time;
}
