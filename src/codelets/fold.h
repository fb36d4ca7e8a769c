/* Folding a tile's table of rings to one row. */
#pragma once

#include "codelets/tile_data.h"
#include "rings/fold.h"

/* `count` of its `stride` columns, from `first` -> the tile's `folded`. */
void insert_fold(const TileData *tile, Data *per_ring, size_t stride, size_t first, size_t count);
