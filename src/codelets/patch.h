/* The data of one tile of a seven-point system, on any level of the multigrid, and its tasks. */
#pragma once

#include "codelets/ring_task.h"
#include "rings/smoothing.h"

typedef struct {
    Data *side[SIDES];
} Rim;

Rim rim_create(Site site, int fields);

/* What lies beyond each side: the neighbour's rim, or at the edge of the grid the tile's own. */
Rim rim_beyond(const Rim *own, const Rim *const neighbours[SIDES]);

typedef struct Patch {
    Site site;
    const struct Patch *neighbour[SIDES]; /* NULL at the edge of the grid */
    int level_nr, level_nz;
    Data *conductance, *mass, *factors, *following, *rhs, *solution, *work; /* as in SystemBlocks */
    Rim rim[COLOURS]; /* of the solution, after that colour changed: a task reads one and writes the
                         other */
} Patch;

Patch patch_create(Site site, int level_nr, int level_nz);
Rim solution_beyond(const Patch *patch, Colour colour);

/* conductance, mass -> factors, following */
void insert_factor(const Patch *patch);
/* Solves the rings of one colour. */
void insert_smooth(const Patch *patch, Colour colour, bool from_scratch);
void insert_residual(const Patch *patch);
