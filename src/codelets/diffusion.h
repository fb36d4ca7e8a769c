/* The tasks of the implicit radiation step, each on one tile. In each cell, times its volume V,
 *     V (E - E* + e - e*) = sum over faces of conductance (the neighbour's E - E) + inflow - leak
 * E, where the last two terms are the boundary's. Starred values are the explicit step's. */
#pragma once

#include "codelets/patch.h"

typedef struct DiffusionTile {
    const TileData *gas;
    const Patch *system;
    const struct DiffusionTile *neighbour[SIDES];
    Data *slopes;             /* the square of E*'s gradient along each direction */
    Data *medium;             /* what is fixed over the step */
    Data *energy;             /* E, as the iteration has it */
    Data *local;              /* the last solution of each cell's own equation */
    Data *direction, *pushed; /* conjugate gradients: p and A p */
    Data *results;            /* DIFFUSION_RESULTS numbers for each ring */
    Rim slopes_rim, energy_rim;
} DiffusionTile;

DiffusionTile diffusion_tile_create(const TileData *gas, const Patch *system);
Rim slopes_beyond(const DiffusionTile *tile);
Rim energy_beyond(const DiffusionTile *tile);

/* COUPLING is c kappa dt. LEAK and INFLOW are only set in rings on the boundary. */
enum { GAS_DENSITY, OLD_THERMAL, OLD_RADIATION, COUPLING, LEAK, INFLOW, MEDIUM_FIELDS };

/* HEATING is e - e*, and is close to INTERCEPT + SLOPE E. SHARE is explained at insert_settle(). */
enum { HEATING, SLOPE, INTERCEPT, SHARE, LOCAL_FIELDS };

/* After insert_relax() and insert_assemble(). The first two are sums. CHANGE is the most that the
 * last linear solve left undone in any cell. */
enum { IMBALANCE, SHARES, CHANGE, WORST_CELL, DIFFUSION_RESULTS };

/* After insert_operator(), with z the preconditioned residual r: r.z, z.Az, z.Ap, max |z / E|. */
enum { R_DOT_Z, Z_DOT_AZ, Z_DOT_AP, CORRECTION };

/* primitive, halos -> slopes; and then -> the conductances, the medium and the first guess. */
void insert_slopes(const DiffusionTile *tile);
void insert_coefficients(const DiffusionTile *tile, double dt);

/* Errors are relative to E + dim. */

/* Solves each cell's own equation with its neighbours held. The change of E -> solution. */
void insert_relax(const DiffusionTile *tile, double dim, bool first);
/* Makes that change, and gives the linear system's rhs. */
void insert_assemble(const DiffusionTile *tile);

/* A z -> work, and the products. */
void insert_operator(const DiffusionTile *tile, double dim);
/* p = z + beta p; E += alpha p; r -= alpha A p. A beta of zero starts afresh. */
void insert_descend(const DiffusionTile *tile, double alpha, double beta);

/* The solution -> next. The residuals sum to a little energy, of the order of the tolerance. Each
 * cell takes `fraction` times its SHARE of that, so that none is lost. */
void insert_settle(const DiffusionTile *tile, double dt, double fraction);

static inline bool ring_on_boundary(Site site, int j, int l) {
    bool any = false;
    for (Side side = SIDE_OUTER; side < SIDES; side++)
        any = any || model_on_boundary(site.model, side, site.tile->j0 + j, site.tile->l0 + l);
    return any;
}

static inline Block medium_block(Site site, const void *memory) {
    return tile_block(site, MEDIUM_FIELDS, 0, memory);
}
static inline Block local_block(Site site, const void *memory) {
    return tile_block(site, LOCAL_FIELDS, 0, memory);
}
static inline Block slopes_block(Site site, const void *memory) {
    return tile_block(site, DIRECTIONS, 0, memory);
}

static inline double *ring_results(Site site, void *memory, int j, int l) {
    return (double *)memory + ring_index(site.tile, j, l) * DIFFUSION_RESULTS;
}
