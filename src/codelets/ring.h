/* Operations on one ring of conserved variables, shared by the tasks that change the gas. */
#pragma once

#include "codelets/tile_data.h"

/* A ring's place, counted over the whole grid. */
typedef struct {
    const Model *model;
    int j, l;
    Orbit orbit;
    double volume; /* of each cell */
} Ring;

static inline Ring ring_at(Site site, int j, int l) {
    const Grid *grid = &site.model->grid;
    j += site.tile->j0;
    l += site.tile->l0;
    return (Ring){site.model, j, l, model_orbit(site.model, grid->r.centre[j]),
                  grid_volume(grid, j, l)};
}

void ring_primitives(const Ring *ring, const double *conserved, double *primitive);

/* Applies the floors, and adds what that changes to `added`. Returns the first cell that is past
 * saving, if there is one. */
Fault ring_apply_floors(const Ring *ring, const double *potential, double *conserved,
                        double added[TOTALS]);

/* The same for a field of E_R alone. Returns the energy added. */
double ring_floor_radiation(const Ring *ring, double *energy);

/* Sets the primitives, and the record's totals, peak density and crossing rate. */
void ring_survey(const Ring *ring, const double *conserved, const double *potential,
                 double *primitive, Record *record);

/* Averages each chunk of a ring near the axis, and lays a limited linear profile back. It keeps
 * every chunk's mass, entropy and E_G + rho Phi, and the ring's angular momentum. */
enum { MERGE_SCRATCH_FIELDS = 11 };
void ring_merge(const Ring *ring, const double *potential, double *conserved, double *scratch);
