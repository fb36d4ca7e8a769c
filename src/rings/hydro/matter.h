/* The equation of state, as the rest of a step sees it, whichever gas.eos is. The cheap two are
 * functions of a cell in physics/gas.h. The costly one is evaluated only here, and leaves each cell
 * looking like an ideal gas. */
#pragma once

#include "rings/hydro/stellar.h"

enum { MATTER_SCRATCH_FIELDS = STELLAR_SCRATCH_FIELDS };

/* The gas's own primitives, with the fractions and any opacity. `warm` says that they still hold
 * the stage before, to start from. */
void matter_primitives(const Ring *ring, ConstCells conserved, bool warm, Cells primitive,
                       Cells scratch);

/* At the end of a step, the entropy learns of shocks from the energy. It spoils the primitives. */
void matter_synchronise(const Ring *ring, Cells conserved, Cells primitive, Cells scratch);

/* Moves the energy that the gas would have at T = 0 from E_G into `aside`. */
void matter_set_cold_aside(const Ring *ring, Cells conserved, Cells aside, Cells scratch);

/* Over an implicit step of radiation, each cell is an ideal gas. This gives that gas's density and
 * its heat per volume, and `light_path` times its absorption. */
typedef struct {
    Cells density, thermal, coupling;
} Absorber;
void matter_as_absorber(const Ring *ring, ConstCells primitive, double light_path,
                        Absorber absorber);

/* The entropy, once that gas has gained `heating` per volume. */
void matter_warm(const Ring *ring, Absorber absorber, ConstCells heating, Cells entropy);
