/* Thin stellar matter, in closed form: classical ions and electrons, and the black body. For each
 * nucleon, the heat over m c^2 and the entropy over k are
 *     3/2 particles beta + 3 photons beta^4,    entropy + 3/2 particles ln beta + 4 photons beta^3.
 */
#pragma once

#include "physics/stellar/eos.h"

typedef struct {
    double particles, photons, entropy;
} Dilute;

POINT Dilute dilute_matter(StellarEos eos, Composition mixture, double density) {
    const double cube = density * eos.electrons.inverse_B * mixture.electrons,
                 log_density = logarithm(cube);
    return (Dilute){mixture.ions + mixture.electrons,
                    eos.radiation * photons_at(mixture, cube) + 1e-200,
                    reduced_entropy(ion_free_energy(mixture, log_density, 0.0)).value +
                        classical_electron_entropy(mixture, log_density)};
}

POINT double dilute_entropy(Dilute gas, double beta) {
    return gas.entropy + 1.5 * gas.particles * logarithm(beta) +
           4.0 * gas.photons * beta * beta * beta;
}

/* Both of these give beta to 2e-3. With y its share of the particles' own, y + light y^4 = 1. */
POINT double dilute_from_heat(Dilute gas, double heat) {
    const double per_particle = 1.0 / gas.particles, alone = heat * per_particle * (2.0 / 3);
    const double light = 2.0 * gas.photons * per_particle * alone * alone * alone;
    double y = 1.0 / sqrt(sqrt(1.0 + light));
#pragma GCC unroll 2
    for (int newton = 0; newton < 2; newton++) {
        const double bright = light * y * y * y;
        y = (1.0 + 3.0 * bright * y) / (1.0 + 4.0 * bright);
    }
    return alone * y;
}

/* With u = ln(8 photons beta^3 / particles), u + e^u = z: one step of Halley's method. */
POINT double dilute_from_entropy(Dilute gas, double entropy) {
    const double per_particle = 1.0 / gas.particles,
                 offset = logarithm(8.0 * gas.photons * per_particle);
    const double z = 2.0 * (entropy - gas.entropy) * per_particle + offset;
    const double u = lesser(z, logarithm(greater(z, 1.0))), light = exponential(u);
    const double over = u + light - z, slope = 1.0 + light;
    return exponential((u - over * slope / (slope * slope - 0.5 * over * light) - offset) *
                       (1.0 / 3));
}

POINT Thermal dilute_state(StellarEos eos, Dilute gas, double density, double beta) {
    const double temperature = eos.rest_temperature * beta, rt = eos.gas_constant * temperature;
    const double light = gas.photons * beta * beta * beta;
    return (Thermal){.temperature = temperature,
                     .heat = rt * (1.5 * gas.particles + 3.0 * light),
                     .thermal_pressure = density * rt * (gas.particles + light),
                     .heat_capacity = eos.gas_constant * (1.5 * gas.particles + 12.0 * light)};
}
