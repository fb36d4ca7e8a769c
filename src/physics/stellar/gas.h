/* Stellar matter, as the gas dynamics sees it.
 *
 * The fluxes never call this equation of state. Once a cell and stage it gives the pressure, and
 * the cell then passes for an ideal gas with that pressure and gamma = 5/3, which no stellar matter
 * exceeds. Whatever energy that leaves over goes with the gas as its excess. This is the relaxation
 * of Coquel & Perthame (1998). */
#pragma once

#include "physics/gas.h"
#include "physics/stellar/dilute.h"
#include "physics/stellar/opacity.h"
#include "physics/stellar/temperature.h"

enum { MOST_SPECIES = 40 };

typedef struct {
    double coldest; /* temperature */
    int own_opacity;
    Composition species[MOST_SPECIES];
} StellarGas;

/* tau / rho is the entropy of a nucleon over k, and this much more, so that it is positive. */
#define ENTROPY_OFFSET 64.0

POINT double carried_entropy(StellarEos eos, double entropy) {
    return entropy * (1.0 / eos.gas_constant) + ENTROPY_OFFSET;
}

/* What a cell's conserved variables say of its warmth. */
typedef struct {
    double energy;  /* E_G / rho */
    double heat;    /* what is left of that without the kinetic and the cold parts */
    double entropy; /* per mass */
} Evidence;

POINT Evidence evidence_of(StellarEos eos, double cold_energy, Rotation at, Conserved u) {
    const double volume = 1.0 / u.density;
    const double internal = gas_remainder((Gas){0}, at, u) * volume;
    return (Evidence){u.energy * volume, internal - cold_energy,
                      (u.entropy * volume - ENTROPY_OFFSET) * eos.gas_constant};
}

/* In a white dwarf the heat is less than the truncation error of the energy. */
POINT Given trusted_in(Evidence cell) {
    return cell.heat > HEAT_RELIABLE * fabs(cell.energy) ? GIVEN_HEAT : GIVEN_ENTROPY;
}

POINT double trusted_value(Evidence cell) {
    return trusted_in(cell) == GIVEN_HEAT ? cell.heat : cell.entropy;
}

/* That error can pile up, most of all beside the axis, until it passes for heat. Shocks warm the
 * entropy too. So degenerate gas disbelieves an energy that asks for this many times its T. */
#define LONGEST_LEAP 10.0

/* Whether a state that the energy gave may be such a leap. Ions alone take that much entropy. */
POINT bool may_have_leapt(StellarEos eos, Matter matter, Evidence cell, Thermal state) {
    const double least_gain =
        1.5 * matter.mixture.ions * eos.gas_constant * logarithm(LONGEST_LEAP);
    return (trusted_in(cell) == GIVEN_HEAT) & (cell.heat < matter.cold.energy) &
           (state.entropy - cell.entropy > least_gain);
}

/* From whichever is to be believed, for any finite cell. The loop keeps a kernel to one solver. */
static inline Thermal believed_state(StellarEos eos, Matter matter, Evidence cell, double coldest) {
    Thermal state = {0};
    ROLLED
    for (int again = 0; again < 2; again++) {
        const Thermal found = stellar_solve(eos, matter, again ? GIVEN_ENTROPY : trusted_in(cell),
                                            again ? cell.entropy : trusted_value(cell));
        if (!again || state.temperature > LONGEST_LEAP * greater(found.temperature, coldest))
            state = found;
        if (!may_have_leapt(eos, matter, cell, state))
            break;
    }
    return state.temperature < coldest ? stellar_at(eos, matter, coldest) : state;
}
