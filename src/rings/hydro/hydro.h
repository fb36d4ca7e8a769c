/* The ring functions of the explicit scheme, each with its arguments and its blocks. */
#pragma once

#include "physics/orbit/pair.h"
#include "rings/hydro/ceiling.h"
#include "rings/ledger.h"
#include "rings/ring.h"

typedef enum { FROM_NEIGHBOUR, ACROSS_AXIS, MIRRORED, REPEATED } Filling;

typedef struct {
    int filling;
    Bits reversed, corotating, continued; /* a bit for each primitive that has that kind of Ghost */
} Ghosts;

typedef struct {
    Tile source;
    Ghosts of[SIDES];
} HaloArgs;

typedef struct {
    Buffer source, halo[SIDES]; /* a halo that is left out is not filled */
} HaloBlocks;

RingFunction halo_ring; /* over the tile's rings that lie within a halo's depth of those sides */

/* A tile's primitives with its halos. */
typedef struct {
    Buffer primitive, halo[SIDES];
} GasBlocks;

typedef struct {
    GasBlocks gas;
    Buffer edges, faces, rates, tallies;
} FluxBlocks;

RingFunction edges_ring; /* gas -> edges, over the tile and one ring beyond each side */
RingFunction faces_ring; /* edges -> faces, over the tile and one ring beyond its far sides */
RingFunction edges_and_faces_ring; /* on a device, both without storing the edges */
RingFunction rates_ring;           /* faces -> rates */

/* U <- U0 + weight (U + dt L(U) - U0) */
typedef struct {
    double dt, weight;
    Forcing forcing;
    Ceiling ceiling;
    int stage, is_last, is_extrapolated; /* the last is of its potential */
} UpdateArgs;

typedef struct {
    Buffer start, rates, first_potential, potential, primitive, tallies, refund, next;
} UpdateBlocks;

RingFunction update_ring;

typedef struct {
    Buffer conserved, potential, primitive, records;
} SurveyBlocks;

typedef struct {
    SurveyBlocks next;
    Buffer old, old_potential, old_records, tallies, refund;
} CloseBlocks;

typedef struct {
    Correction correction;
    Ceiling ceiling;
} CloseArgs;

RingFunction close_ring;
RingFunction survey_ring;
