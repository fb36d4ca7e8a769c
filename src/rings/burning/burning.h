/* The ring functions of nuclear burning. A hot spot may lie in one tile and cost more than all the
 * rest, so a tile's rings are dealt to several tasks, which only read the gas. One more then gives
 * the gas what they found. */
#pragma once

#include "physics/burning/network.h"
#include "rings/hydro/hydro.h"
#include "rings/matter/matter.h"

enum { BURNING_PARTS = 4 };

/* The times beside which the time to burn is set. */
typedef enum { AGAINST_SOUND, AGAINST_FREE_FALL, CRITERIA } Criterion;

/* (24 pi G)^(-1/2): the time in which free fall changes a density of 1 by a factor e. */
#define FREE_FALL_TIME 445.8

/* That sound must cross. Around the axis a cell may be longer, or merged. */
static inline double burning_cell_size(const Grid *grid, int j, int l) {
    return lesser(grid->r.width[j], grid->z.width[l]);
}

/* The cell of a ring that burns fastest by one of them. */
typedef struct {
    double k, density, temperature;
} BurningCell;

/* Of one ring's burn. Up to `hottest`, only the peak over all rings is of use. */
typedef struct {
    double fury[CRITERIA]; /* that time, over the time to burn */
    double haste;          /* the share of its internal energy that a cell gained, per time */
    double has_burnt, has_failed;
    BurningCell hottest[CRITERIA], failed;
    double failed_fractions[MOST_SPECIES];
} BurnReport;

/* What a burn leaves for a ring: its report, and then these fields, per volume. */
enum { ASH_HEATING, ASH_NUCLEAR, ASH_NEUTRINOS, ASH_SPECIES };

static inline ptrdiff_t ash_doubles(const Model *model) {
    return (ptrdiff_t)(sizeof(BurnReport) / sizeof(double)) +
           (ASH_SPECIES + model->layout.species) * model->pitch;
}

/* A card would copy the list to memory to index it. */
static inline Buffer part_of_ring(const Ring *ring, const Buffer parts[BURNING_PARTS]) {
    Buffer own = parts[0];
    UNROLLED
    for (int other = 1; other < BURNING_PARTS; other++)
        own = other == (int)(ring_number(ring) % BURNING_PARTS) ? parts[other] : own;
    return own;
}

static inline GLOBAL BurnReport *ash_report(const Ring *ring, Buffer part) {
    return (GLOBAL BurnReport *)((Cells)part + (ptrdiff_t)(ring_number(ring) / BURNING_PARTS) *
                                                   ash_doubles(ring->model));
}

static inline Cells ash_fields(GLOBAL BurnReport *report) { return (Cells)(report + 1); }

/* Colder or thinner gas neither burns nor loses neutrinos. */
#define COLDEST_BURNING 1e8

static inline bool may_burn(const Model *model, ConstCells cell) {
    return cell[(model->layout.thermal + TEMPERATURE) * model->pitch] >= COLDEST_BURNING &&
           cell[DENSITY] > model->gas.thin_density;
}

typedef struct {
    GasBlocks gas;
    Buffer potential, shocked;
} ShockedBlocks;

RingFunction shocked_ring; /* 1 within a captured shock, and otherwise 0 */

typedef struct {
    double span, tolerance, held_temperature; /* the last is 0 for a cell that is free */
    int most_steps;
} BurnArgs;

typedef struct {
    Buffer primitive, shocked, network; /* `shocked` may be left out */
    Buffer ash[BURNING_PARTS];          /* only those parts are burnt that are not left out */
} BurnBlocks;

enum { BURN_SCRATCH_FIELDS = CRITERIA + 2 };
RingFunction burn_ring;

typedef struct {
    int burning, neutrinos, thermostat; /* each a Cause */
} AshArgs;

typedef struct {
    SurveyBlocks next;
    Buffer ash[BURNING_PARTS], reports;
} AshBlocks;

RingFunction ash_ring;
