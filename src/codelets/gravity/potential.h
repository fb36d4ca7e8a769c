/* The tasks that change a potential once gravity has solved for it. */
#pragma once

#include "codelets/tile_data.h"

/* Does nothing if nothing is imposed. */
void insert_impose(const TileData *tile, Imposed field, Data *potential);

/* Takes next.potential `ratio` times as far from now.potential. */
void insert_extrapolate(const TileData *tile, double ratio);
