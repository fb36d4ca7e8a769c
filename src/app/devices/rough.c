#include "app/devices/rough.h"

#include <stdlib.h>

#include "tasks/fields.h"

/* Four tiles, merged rings, a ring length with three prime factors, and three kinds of boundary. */
#define GRID                                                                                       \
    "[problem]\nname = sod\n"                                                                      \
    "[grid]\nnr = 45\nnphi = 120\nnz = 31\n"                                                       \
    "[tasks]\ntile_r = 23\ntile_z = 16\n"                                                          \
    "[boundary]\nr_outer = outflow\nz_lower = reflect\nz_upper = fixed\n"                          \
    "[gas]\ntracer = true\n"                                                                       \
    "[gravity]\nenabled = true\n"
#define UNIT_GRID                                                                                  \
    GRID "[grid]\nr_max = 1\nz_min = -0.3\nz_max = 0.5\nomega = 0.7\n[gas]\ndensity_floor = "      \
         "2e-4\n"

const RoughCase rough_cases[ROUGH_CASES] = {
    {"the balanced scheme, with radiation and species, on a graded grid that follows the gas",
     UNIT_GRID
     "[grid]\ncentre = accretor\ngrading = 2\nfine_radius = 0.2\n[gas]\nscheme = balanced\n"
     "scalars = dye\nspecies = he4, c12\n[gravity]\ninner_stages = extrapolated\n"
     "[radiation]\nenabled = true\nc = 30\nsigma = 5\nscattering = 300\nflux_opacity = 20\n"
     "absorption_opacity = 20\ntemperature_power = -2\n"},
    {"the central scheme, not fused", UNIT_GRID "[gas]\nscheme = central\n[tasks]\nfuse = false\n"},
    {"white dwarf matter, with gravity by conjugate gradients",
     UNIT_GRID "[gravity]\nsolver = cg\ntolerance = 1e-12\n"
               "[gas]\nscheme = central\neos = white_dwarf\ndegenerate_pressure = 0.1\n"
               "degenerate_density = 1\n"},
    {"stellar matter that burns, with its own opacity",
     GRID "[grid]\nr_max = 1e8\nz_min = -3e7\nz_max = 5e7\nomega = 0.7\n"
          "[sod]\ndensity_lower = 1e6\npressure_lower = 1e22\n"
          "[gas]\nscheme = balanced\neos = stellar\n[burning]\nnetwork = alpha13\n"
          "[radiation]\nenabled = true\nopacity = stellar\n"}};

/* Every third layer is slow, since near the axis slow gas is merged in a way of its own. */
static void cell(const void *context, const Grid *grid, int j, int l, int k,
                 double values[INPUT_FIELDS]) {
    (void)grid;
    const Model *model = context;
    const double density = model->params.sod.density_lower,
                 heat = model->params.sod.pressure_lower / density;
    const double speed = sqrt(heat) * (l % 3 == 1 ? 0.01 : 1.0);
    unsigned short seed[3] = {(unsigned short)j, (unsigned short)l, (unsigned short)k};
    (void)erand48(seed); /* the first number still resembles its seed */
    values[FIELD_DENSITY] = density * pow(1e-4, erand48(seed));
    values[FIELD_PRESSURE] = values[FIELD_DENSITY] * heat * (0.2 + 0.8 * erand48(seed));
    values[FIELD_RADIATION] = values[FIELD_PRESSURE] * (0.1 + 0.9 * erand48(seed));
    values[FIELD_VELOCITY_R] = speed * (2.0 * erand48(seed) - 1.0);
    values[FIELD_VELOCITY_PHI] = speed * (2.0 * erand48(seed) - 1.0);
    values[FIELD_VELOCITY_Z] = speed * (2.0 * erand48(seed) - 1.0);
    for (int s = 0; s < model->layout.scalars; s++)
        values[FIELD_SCALARS + s] = erand48(seed);
    if (model->gas.stellar)
        values[FIELD_OWN_TEMPERATURE] = 1e7 * pow(30.0, erand48(seed));
}

void rough_set_up(Simulation *sim) {
    sim->initial_radiation =
        sim->model.gas.stellar ? RADIATION_AT_GAS_TEMPERATURE : RADIATION_GIVEN;
    fields_set_cells(sim, cell, &sim->model);
}
