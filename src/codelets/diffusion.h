/* The data and the tasks of the implicit radiation step on one tile. rings/diffusion.h says what
 * each task does. */
#pragma once

#include "codelets/patch.h"
#include "rings/diffusion.h"

typedef struct DiffusionTile {
    const TileData *gas;
    const Patch *system;
    const struct DiffusionTile *neighbour[SIDES];
    Data *slopes;
    Data *medium;   /* what is fixed over the step */
    Data *energy;   /* E, as the iteration has it */
    Data *exchange; /* the last solution of each cell's own equation */
    Data *p, *ap;   /* conjugate gradients' direction, and the operator on it */
    Data *results;  /* DIFFUSION_RESULTS numbers for each ring */
    Rim slopes_rim, energy_rim;
} DiffusionTile;

DiffusionTile diffusion_tile_create(const TileData *gas, const Patch *system);

void insert_slopes(const DiffusionTile *tile);
void insert_coefficients(const DiffusionTile *tile, double dt);
void insert_relax(const DiffusionTile *tile, double dim, bool first);
void insert_assemble(const DiffusionTile *tile);
void insert_operator(const DiffusionTile *tile, double dim);
void insert_descend(const DiffusionTile *tile, double alpha, double beta);
void insert_settle(const DiffusionTile *tile, double dt, double fraction);
