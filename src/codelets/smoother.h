/* The multigrid's work on one tile. Rings are coloured like a chessboard over the whole level, and
 * each is solved exactly around phi, which takes care of the narrow cells near the axis. A periodic
 * seam in z is left out: conjugate gradients make up for it. */
#pragma once

#include "codelets/patch.h"

/* A patch's blocks, as a task sees them. Each task fills in those that it uses. */
typedef struct {
    const Patch *patch;
    CyclicFactor *factors;
    Block conductance, mass, following, rhs, work;
    Surrounded solution;
} PatchView;

static inline Colour colour_of(const Tile *tile, int j, int l) {
    return (Colour)((tile->j0 + j + tile->l0 + l) % COLOURS);
}

/* conductance, mass -> factors, following */
void patch_factor(const PatchView *view);
/* Solves the rings of one colour. From scratch, the other colour counts as zero. */
void patch_smooth(const PatchView *view, Colour colour, bool from_scratch);
/* After red from scratch and then black, only red rings have a residual. Weighted, it -> work. */
void patch_residual(const PatchView *view);

void insert_factor(const Patch *patch);
void insert_smooth(const Patch *patch, Colour colour, bool from_scratch);
void insert_residual(const Patch *patch);
