/* Making the grid that the parameters describe. */
#pragma once

#include "core/geometry.h"
#include "core/params.h"

Grid grid_create(const Params *params);
void grid_destroy(Grid *grid);
