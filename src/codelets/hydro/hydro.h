/* The tasks of the explicit scheme, each on one tile. */
#pragma once

#include "codelets/tile_data.h"
#include "rings/hydro/hydro.h"

/* Fills one of a tile's halos from `source`: its neighbour, or itself at the edge of the grid. */
void insert_halo(const TileData *tile, Side side, const TileData *source);

/* primitive, halos -> edges */
void insert_reconstruct(const TileData *tile);
/* edges -> rates */
void insert_flux(const TileData *tile);
/* primitive, halos -> rates, a few rings at a time */
void insert_reconstruct_and_flux(const TileData *tile);

/* One Runge-Kutta stage: primitive, rates, potential -> primitive; the last stage -> next. */
void insert_update(const TileData *tile, UpdateArgs args);

/* Once the new potential is known, completes `next`, and sets the primitives from it. */
void insert_close(const TileData *tile, CloseArgs args);

typedef enum {
    RADIATION_AT_GAS_TEMPERATURE,
    RADIATION_SHARES_PRESSURE, /* the same, but the pressure given is that of the two together */
    RADIATION_GIVEN
} InitialRadiation;

/* The initial density, velocity, heat and scalars among the primitives -> now, with the floors
 * applied. */
void insert_begin(const TileData *tile, InitialRadiation radiation);
/* now -> next: the explicit part of a step in which the gas is held still. */
void insert_hold(const TileData *tile);
/* now -> primitive, and the totals in its records. */
void insert_survey(const TileData *tile);
