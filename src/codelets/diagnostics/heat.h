#pragma once

#include "codelets/tile_data.h"
#include "rings/diagnostics/heat.h"

/* Writes a RingHeat for each ring. No cell below that density counts as the hottest. */
void insert_heat(const TileData *tile, double least_density, Data *results);
