/* The two passes behind the diagnostics of a binary. The run loop waits for them. */
#pragma once

#include "codelets/tile_data.h"
#include "rings/diagnostics/census.h"

void insert_sighting(const TileData *tile, Border border, Data *results);
void insert_census(const TileData *tile, const Roche *roche, const double surface_density[STARS],
                   Data *results);
