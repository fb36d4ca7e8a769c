/* The central flux of Kurganov & Tadmor (2000): F = (H+ + H-)/2 - a (V+ - V-)/2. */
#pragma once

#include "physics/gas.h"

/* Every conserved variable is the density times something, so its flux is that something on each
 * side, times a mass flux from that side. */
typedef struct {
    double from_behind, from_ahead;
} MassFlux;

POINT double carried(MassFlux mass, double behind, double ahead) {
    return mass.from_behind * behind + mass.from_ahead * ahead;
}

/* The momentum fluxes leave out the pressure, whose gradient has no curvature terms. */
typedef struct {
    Conserved of;
    double pressure;
} Flux;

/* `un` is each side's velocity along the face's normal. */
POINT Flux central_flux(Gas gas, Orbit at, Primitive behind, double un_behind, Primitive ahead,
                        double un_ahead) {
    /* At least |u| + c of either side, for one square root. */
    const double signal = greater(fabs(un_behind), fabs(un_ahead)) +
                          gas_sound_speed(gas, greater(behind.heat, ahead.heat));
    const MassFlux mass = {0.5 * behind.density * (un_behind + signal),
                           0.5 * ahead.density * (un_ahead - signal)};
    const double p_behind = gas_pressure(gas, behind.density, behind.heat);
    const double p_ahead = gas_pressure(gas, ahead.density, ahead.heat);

    Flux flux;
    flux.of.density = mass.from_behind + mass.from_ahead;
    flux.of.momentum_r = carried(mass, behind.u_r, ahead.u_r);
    flux.of.angular_momentum =
        inertial_angular_momentum(at, flux.of.density, carried(mass, behind.u_phi, ahead.u_phi));
    flux.of.momentum_z = carried(mass, behind.u_z, ahead.u_z);
    flux.of.energy = carried(mass, specific_energy(behind), specific_energy(ahead)) +
                     0.5 * (p_behind * un_behind + p_ahead * un_ahead);
    flux.of.entropy = carried(mass, behind.entropy, ahead.entropy);
    flux.pressure = 0.5 * (p_behind + p_ahead);
    return flux;
}
