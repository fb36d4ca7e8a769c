/* The ideal gas with dual energy, on a rotating cylindrical grid. */
#pragma once

#include "physics/power.h"
#include "physics/variables.h"

typedef struct {
    double gamma;
    double density_floor, energy_floor, entropy_floor; /* the ambient gas */
} Gas;

/* A circle of radius r that turns with the grid. */
typedef struct {
    double r, inverse_r;
    double speed;     /* r Omega */
    double potential; /* centrifugal: -(r Omega)^2 / 2 */
} Orbit;

POINT Orbit orbit_at(double r, double omega) {
    return (Orbit){r, r != 0.0 ? 1.0 / r : 0.0, r * omega, -0.5 * squared(r * omega)};
}

/* E_G - kinetic is noise when it is a small part of E_G (Bryan et al. 1995). Below the first
 * fraction the pressure comes from the entropy; above the second the entropy is reset from it. */
#define HEAT_USABLE 1e-3
#define HEAT_RELIABLE 0.1

/* It is noise too when it is this far below the entropy's value: in gas at rest, the truncation
 * error of gravity's work can leave next to nothing, and Kramers' opacity would make that a wall.
 */
#define HEAT_COLLAPSED 0.25

POINT double gas_pressure(Gas gas, double density, double heat) {
    return (gas.gamma - 1.0) * density * heat;
}

POINT double gas_heat(Gas gas, double density, double pressure) {
    return pressure / ((gas.gamma - 1.0) * density);
}

/* `stiffness` is radiation's share. */
POINT double sound_speed_squared(Gas gas, double heat, double stiffness) {
    return gas.gamma * (gas.gamma - 1.0) * heat + stiffness;
}

/* tau from the thermal energy per volume, and back. */
POINT double gas_entropy(Gas gas, double thermal) { return power(thermal, 1.0 / gas.gamma); }
POINT double gas_thermal(Gas gas, double entropy) { return power(entropy, gas.gamma); }

POINT double specific_kinetic(double u_r, double u_phi, double u_z) {
    return 0.5 * (u_r * u_r + u_phi * u_phi + u_z * u_z);
}

/* E_G / rho */
POINT double specific_energy(Primitive w) {
    return w.heat + w.excess + specific_kinetic(w.u_r, w.u_phi, w.u_z);
}

/* l_z = R (rho u_phi + rho R Omega), and back. Both also hold for the fluxes of these. */
POINT double inertial_angular_momentum(Orbit at, double density, double momentum_phi) {
    return at.r * (momentum_phi + density * at.speed);
}

POINT double rotating_momentum(Orbit at, double density, double angular_momentum) {
    return angular_momentum * at.inverse_r - density * at.speed;
}

POINT Conserved gas_conserved(Orbit at, Primitive w) {
    return (Conserved){.density = w.density,
                       .momentum_r = w.density * w.u_r,
                       .angular_momentum =
                           inertial_angular_momentum(at, w.density, w.density * w.u_phi),
                       .momentum_z = w.density * w.u_z,
                       .energy = w.density * specific_energy(w),
                       .entropy = w.density * w.entropy};
}

/* E_G - kinetic, per volume. */
POINT double gas_energy_less_kinetic(Orbit at, Conserved u) {
    const double momentum_phi = rotating_momentum(at, u.density, u.angular_momentum);
    const double volume = 1.0 / u.density;
    return u.energy - u.density * specific_kinetic(u.momentum_r * volume, momentum_phi * volume,
                                                   u.momentum_z * volume);
}

POINT Primitive gas_primitive(Gas gas, Orbit at, Conserved u) {
    const double volume = 1.0 / u.density;
    const double remainder = gas_energy_less_kinetic(at, u);
    const double from_entropy = gas_thermal(gas, u.entropy);
    const double least = greater(HEAT_USABLE * fabs(u.energy), HEAT_COLLAPSED * from_entropy);
    const double thermal = remainder > least ? remainder : from_entropy;
    return (Primitive){.density = u.density,
                       .u_r = u.momentum_r * volume,
                       .u_phi = rotating_momentum(at, u.density, u.angular_momentum) * volume,
                       .u_z = u.momentum_z * volume,
                       .heat = thermal * volume,
                       .entropy = u.entropy * volume,
                       .excess = (remainder - thermal) * volume};
}

/* The entropy at the end of a step: it learns of shocks from the energy, where that is sound. */
POINT double gas_synchronised_entropy(Gas gas, Orbit at, Conserved u) {
    const double remainder = gas_energy_less_kinetic(at, u);
    const double from_energy = gas_entropy(gas, greater(remainder, gas.energy_floor));
    /* Half the entropy is at least a quarter of the heat, for any gamma up to 2. */
    const bool reliable = (remainder > HEAT_RELIABLE * fabs(u.energy)) &
                          (from_energy > 2.0 * HEAT_COLLAPSED * u.entropy);
    return reliable ? from_energy : u.entropy;
}

/* A cell below the density floor becomes ambient gas, at rest on the grid. Raising its density
 * alone would leave it with a meaningless velocity and heat. The ambient gas starts exactly at the
 * floor, so there is a margin: otherwise round-off would decide. */
POINT Conserved gas_floored(Gas gas, Orbit at, Conserved u) {
    const bool empty = u.density < (1.0 - 1e-6) * gas.density_floor;
    const double at_rest = inertial_angular_momentum(at, gas.density_floor, 0.0);
    return (Conserved){.density = greater(gas.density_floor, u.density),
                       .momentum_r = empty ? 0.0 : u.momentum_r,
                       .angular_momentum = empty ? at_rest : u.angular_momentum,
                       .momentum_z = empty ? 0.0 : u.momentum_z,
                       .energy = empty ? gas.energy_floor : u.energy,
                       .entropy =
                           empty ? gas.entropy_floor : greater(gas.entropy_floor, u.entropy)};
}
