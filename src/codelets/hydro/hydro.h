/* The tasks of the explicit scheme, each on one tile. */
#pragma once

#include "codelets/tile_data.h"
#include "rings/hydro/hydro.h"
#include "rings/matter/matter.h"

/* Fills some of a tile's halos in one task, from `source`: its neighbour, or itself at the edge of
 * the grid. */
void insert_halos(const TileData *tile, const bool wanted[SIDES], const TileData *source);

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

/* The initial density, velocity, heat and scalars among the primitives -> now, with the floors
 * applied. */
void insert_begin(const TileData *tile, InitialRadiation radiation);
/* now -> next: the explicit part of a step in which the gas is frozen. */
void insert_frozen_step(const TileData *tile);
/* now -> primitive, and the totals in its records. */
void insert_survey(const TileData *tile);

/* The most working space that a device needs, in bytes, for each ring of a tile and of the far
 * faces: the fluxes' faces, and the update's scratch. */
double hydro_device_scratch(Layout layout, int nphi);
