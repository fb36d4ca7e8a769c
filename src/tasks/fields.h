/* Fields as users know them, copied in and out of one of this rank's tiles. Each is a dense array
 * of shape (tile.nr, tile.nz, nphi). */
#pragma once

#include "tasks/simulation.h"

typedef enum {
    FIELD_DENSITY,
    FIELD_PRESSURE,
    FIELD_VELOCITY_R,
    FIELD_VELOCITY_PHI, /* in the rotating frame */
    FIELD_VELOCITY_Z,
    FIELD_RADIATION, /* as input, only with RADIATION_GIVEN */
    FIELD_DONOR_FRACTION,
    INPUT_FIELDS,
    FIELD_TEMPERATURE = INPUT_FIELDS,
    FIELD_POTENTIAL,
    FIELD_EDDINGTON_RATIO,
    FIELDS
} Field;

bool field_applies(const Simulation *sim, Field field);
/* Collective: works out the fields that the state does not hold. Call it before field_get(). */
void fields_prepare(Simulation *sim);
void field_get(Simulation *sim, int tile, Field field, double *values);

/* Sets the initial gas. Densities and pressures below the floors, zero included, are raised to
 * them by step_begin(). A field that is NULL takes its default. */
void fields_set(Simulation *sim, int tile, double *const values[INPUT_FIELDS]);

/* Sets the initial gas on all of this rank's tiles, from a function of the cell. */
typedef void CellFunction(const void *context, const Grid *grid, int j, int l, int k,
                          double values[INPUT_FIELDS]);
void fields_set_cells(Simulation *sim, CellFunction *function, const void *context);
