/* The books of the conserved totals. They are kept ring by ring, and summed in a fixed
 * order, so that no total depends on the tiles, the ranks or the schedule. */
#pragma once

#include "physics/forcing.h"

typedef enum { TOTAL_MASS, TOTAL_ANGULAR_MOMENTUM, TOTAL_ENERGY, TOTAL_TRACER, TOTALS } Total;
typedef enum {
    CAUSE_FLOOR,
    CAUSE_RADIATION,
    CAUSE_COM,
    CAUSE_DRIVING,
    CAUSE_RELAXATION,
    CAUSE_POLYTROPIC,
    CAUSES
} Cause;

/* Each entry is summed where it happens. total + outflow - added keeps its first value. */
typedef struct {
    double outflow[TOTALS];
    double added[CAUSES][TOTALS];
} Ledger;

/* The first bad value that a step met in a ring. */
typedef struct {
    int found, stage;
    int variable, j, l, k;
    double value;
} Fault;

enum { STAGE_AFTER_ALL = 99 };
enum { UNCONVERGED = -1 }; /* in place of a variable: `value` is the radiation solver's error */

/* A NaN spreads, so only the earliest fault says where the trouble began. */
static inline Fault earlier_fault(Fault known, Fault fault, int stage) {
    fault.stage = stage;
    return fault.found && (!known.found || stage < known.stage) ? fault : known;
}

/* One ring's books for the step in progress. */
typedef struct {
    Ledger rate; /* per time, in the current stage */
    Ledger ledger;
    Fault fault;
} Tally;

/* One ring at the end of a step. */
typedef struct {
    double total[TOTALS];
    double moment[COORDINATES]; /* of the mass */
    Ledger ledger;              /* since the start of the run */
    double radiation_energy, luminosity;
    double max_density, max_radiation;
    double crossing_rate; /* the largest sum over directions of signal speed / cell size */
    Fault fault;
} Record;

/* keep * old + scale * entries */
static inline Ledger ledger_combined(double keep, Ledger old, double scale, Ledger entries) {
    for (int x = 0; x < TOTALS; x++) {
        old.outflow[x] = keep * old.outflow[x] + scale * entries.outflow[x];
        for (int cause = 0; cause < CAUSES; cause++)
            old.added[cause][x] = keep * old.added[cause][x] + scale * entries.added[cause][x];
    }
    return old;
}
