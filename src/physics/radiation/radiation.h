/* Grey radiation in the flux-limited diffusion approximation. */
#pragma once

#include "physics/power.h"

typedef struct {
    double c, a; /* the speed of light, and the radiation constant 4 sigma / c */
    double scattering, flux_opacity, absorption_opacity, density_power, temperature_power;
    double energy_floor;
    double inverse_cv; /* T / heat, for the ideal gas. It is 1 for stellar matter, which gives T
                          itself */
    double epsilon;    /* if not zero, the gas is Su & Olson's instead: e = a T^4 / epsilon */
    double limited;    /* 1 with the flux limiter, 0 without */
} Radiation;

POINT double gas_temperature(Radiation rad, double density, double heat) {
    return rad.epsilon > 0.0 ? sqrt(sqrt(rad.epsilon * density * heat / rad.a))
                             : heat * rad.inverse_cv;
}

POINT double black_body(Radiation rad, double temperature) {
    return rad.a * squared(squared(temperature));
}

/* f = rho^density_power T^temperature_power */
POINT double opacity_law(Radiation rad, double density, double heat) {
    const bool quartic = rad.epsilon > 0.0;
    const double warmth = heat * (quartic ? rad.epsilon * density / rad.a : rad.inverse_cv);
    return exponential(rad.density_power * logarithm(density) +
                       rad.temperature_power * (quartic ? 0.25 : 1.0) * logarithm(warmth));
}

/* chi, and kappa_P = kappa_E. Both are per length. */
POINT double total_opacity(Radiation rad, double density, double law) {
    return rad.scattering * density + rad.flux_opacity * law;
}
POINT double absorption(Radiation rad, double law) { return rad.absorption_opacity * law; }

/* Theta = |grad E| / (chi E): the mean free path, over the length in which E changes. */
POINT double steepness(Radiation rad, double gradient, double opacity, double energy) {
    return rad.limited * lesser(gradient / (opacity * energy), 1e100);
}

/* Lambda = (coth Theta - 1/Theta) / Theta (Levermore & Pomraning 1981). That form cancels badly
 * for small Theta, where the series takes over. */
POINT double flux_limiter(double theta) {
    const double t2 = theta * theta;
    const double series =
        1.0 / 3 - t2 * (1.0 / 45 - t2 * (2.0 / 945 - t2 * (1.0 / 4725 - t2 * (2.0 / 93555))));
    const double large = greater(theta, 0.2), q = exponential(-2.0 * lesser(large, 40.0));
    const double closed = ((1.0 + q) * large - (1.0 - q)) / ((1.0 - q) * large * large);
    return theta < 0.2 ? series : closed;
}

POINT double eddington_factor(double theta, double limiter) {
    return limiter + squared(limiter * theta);
}

/* The D of F = -D grad E, on the face between two cells. `sideways` is the square of the gradient
 * along the face. */
POINT double face_diffusion(Radiation rad, double e_behind, double chi_behind, double e_ahead,
                            double chi_ahead, double per_length, double sideways) {
    const double gradient = sqrt(squared((e_ahead - e_behind) * per_length) + sideways);
    const double opacity = 0.5 * (chi_behind + chi_ahead), energy = 0.5 * (e_behind + e_ahead);
    return rad.c * flux_limiter(steepness(rad, gradient, opacity, energy)) / opacity;
}

/* Marshak's condition, E - (2 / 3 chi) dE/dn = 4 F_in / c along the inward normal, makes the flux
 * out of a cell this speed times (E - 4 F_in / c). `depth` is from its centre to the surface. */
POINT double escape_speed(Radiation rad, double opacity, double depth) {
    return rad.c / (2.0 + 3.0 * opacity * depth);
}

/* What radiation adds to the square of the sound speed: 4E / 9 rho, if the cell traps it. */
POINT double radiation_stiffness(double energy, double density, double opacity, double cell_size) {
    return (4.0 / 9) * energy * lesser(opacity * cell_size, 1.0) / density;
}

/* The part of a cell's radiation that the balanced scheme counts with the pressure of its gas: none
 * up to an optical depth of 10, and all from 100. */
POINT double trapped_share(double opacity, double cell_size) {
    return clamped((opacity * cell_size - 10.0) * (1.0 / 90), 0.0, 1.0);
}

/* The share of free radiation's force that thin gas takes. Its `stiffness` is held under half the
 * depth of the potential: more would fling it past the speed of escape within one cell, and would
 * set the step for no mass. */
POINT double thin_gas_yield(bool is_thin, double stiffness, double potential) {
    const double bearable = 0.5 * fabs(potential);
    return (is_thin & (stiffness > bearable)) ? bearable / stiffness : 1.0;
}
