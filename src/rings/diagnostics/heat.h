/* The heat of stellar matter, twice over: as its temperature has it, and as E_G does. */
#pragma once

#include "rings/ring.h"

typedef struct {
    double thermal; /* the integral of rho (e - e_cold), from the temperature */
    double gap;     /* what E_G holds beyond that */
} HeatSums;

typedef struct {
    double temperature, density;
} Hottest;

/* Of two that are equally hot the denser counts, so that the order of the cells does not. */
static inline Hottest hotter(Hottest a, Hottest b) {
    const bool is_b =
        b.temperature > a.temperature || (b.temperature == a.temperature && b.density > a.density);
    return (Hottest){is_b ? b.temperature : a.temperature, is_b ? b.density : a.density};
}

typedef struct {
    HeatSums sums;
    Hottest hottest;
} RingHeat;
enum {
    HEAT_SUMS = sizeof(HeatSums) / sizeof(double),
    HEAT_DOUBLES = sizeof(RingHeat) / sizeof(double)
};

typedef struct {
    Buffer primitive, results;
} HeatBlocks;

/* Its argument is the least density at which a cell may be the hottest. */
RingFunction sum_heat_ring;
