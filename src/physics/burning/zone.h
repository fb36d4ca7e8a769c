/* The equations of a cell that burns at a fixed density. Its unknowns are each nuclide's Y, and
 * then the energy that neutrinos have taken. The temperature follows from those, since energy is
 * conserved. */
#pragma once

#ifndef __OPENCL_VERSION__
#include <stddef.h>
#endif

#include "physics/burning/rates.h"
#include "physics/stellar/temperature.h"

enum { MOST_UNKNOWNS_OF_ZONE = MOST_NUCLIDES + 1 };

/* The neutrinos' energy is counted in this, so that it is of the size of a Y. */
#define NEUTRINO_UNIT 1e18

typedef struct {
    double of[MOST_UNKNOWNS_OF_ZONE];
} Fuel;

typedef struct {
    double of[MOST_UNKNOWNS_OF_ZONE][MOST_UNKNOWNS_OF_ZONE];
} FuelMatrix;

typedef struct {
    Plasma plasma;
    StellarEos eos;
    bool is_held; /* at its temperature */

    /* At the start. */
    Fuel first;
    Composition mixture;
    double energy;

    /* As they were last found. */
    double temperature, heat_capacity;
} Zone;

POINT double energy_at(StellarEos eos, Composition mixture, double density, double temperature) {
    const Matter matter = stellar_matter(eos, mixture, density);
    return matter.cold.energy + stellar_at(eos, matter, temperature).heat;
}

/* Per mass, for a change of the Y. */
static inline double nuclear_energy(const GLOBAL Network *network, const Fuel *change) {
    double released = 0.0;
    for (int i = 0; i < network->nuclides; i++)
        released -= network->rest_energy[i] * change->of[i];
    return released;
}

static inline double heat_left(const GLOBAL Network *network, const Fuel *change) {
    return nuclear_energy(network, change) - NEUTRINO_UNIT * change->of[network->nuclides];
}

static inline Fuel zone_change(const Zone *zone, const Fuel *fuel) {
    Fuel change;
    for (int i = 0; i <= zone->plasma.network->nuclides; i++)
        change.of[i] = fuel->of[i] - zone->first.of[i];
    return change;
}

static inline Composition zone_mixture(const Zone *zone, const Fuel *change) {
    Composition mixture = zone->mixture;
    for (int i = 0; i < zone->plasma.network->nuclides; i++)
        mixture = composition_add(mixture, change->of[i], zone->plasma.network->composition[i]);
    return mixture;
}

static inline void zone_find_temperature(Zone *zone, const Fuel *fuel) {
    if (zone->is_held)
        return;
    const Fuel change = zone_change(zone, fuel);
    const Matter matter =
        stellar_matter(zone->eos, zone_mixture(zone, &change), zone->plasma.density);
    const double heat =
        zone->energy + heat_left(zone->plasma.network, &change) - matter.cold.energy;
    Thermal state = stellar_refine(zone->eos, matter, GIVEN_HEAT, heat, zone->temperature);
    if (!thermal_settled(state))
        state = stellar_solve(zone->eos, matter, GIVEN_HEAT, heat);
    zone->temperature = state.temperature;
    zone->heat_capacity = state.heat_capacity;
}

/* Of a link's reactants' Y, but for one of them; or of all, for -1. */
POINT double abundance_product(const GLOBAL Link *link, const Fuel *fuel, int without) {
    double product = 1.0;
    for (int r = 0; r < link->reactants; r++)
        product *= r == without ? 1.0 : fuel->of[link->reactant[r]];
    return product;
}

/* Into every `stride`th number. */
POINT void add_flow(const GLOBAL Link *link, double flow, double *rates, int stride) {
    for (int r = 0; r < link->reactants; r++)
        rates[(ptrdiff_t)link->reactant[r] * stride] -= flow;
    for (int p = 0; p < link->products; p++)
        rates[(ptrdiff_t)link->product[p] * stride] += flow;
}

/* At the zone's present temperature. */
typedef struct {
    Sloped link[MOST_LINKS], neutrinos;
} Coefficients;

static inline void zone_coefficients(const Zone *zone, Coefficients *found) {
    /* First, or clang's analyser takes it to change the network's count of links. */
    found->neutrinos = neutrino_loss(&zone->plasma, zone->temperature);
    find_coefficients(&zone->plasma, zone->temperature, found->link);
}

/* The unknowns' rates of change; or with `by_temperature`, their derivatives by ln T. */
static inline Fuel fuel_rates(const GLOBAL Network *network, const Coefficients *at,
                              const Fuel *fuel, bool by_temperature) {
    Fuel rates = {{0.0}};
    for (int i = 0; i < network->links; i++)
        add_flow(&network->link[i],
                 (by_temperature ? at->link[i].slope : at->link[i].value) *
                     abundance_product(&network->link[i], fuel, -1),
                 rates.of, 1);
    rates.of[network->nuclides] =
        (by_temperature ? at->neutrinos.slope : at->neutrinos.value) / NEUTRINO_UNIT;
    return rates;
}

/* d ln T by each unknown. At one temperature the energy depends on the number of ions, and on their
 * charges; those two derivatives are differences of the equation of state. */
static inline Fuel warming_by_fuel(const Zone *zone, const Fuel *fuel) {
    const GLOBAL Network *network = zone->plasma.network;
    const Fuel change = zone_change(zone, fuel);
    const Composition mixture = zone_mixture(zone, &change);
    const double nudge = 1e-5, per_heat = 1.0 / (zone->heat_capacity * zone->temperature);
    double energy[3];
    ROLLED
    for (int i = 0; i < 3; i++)
        energy[i] = energy_at(
            zone->eos,
            composition_add(mixture, nudge, (Composition){.ions = i == 1, .lattice = i == 2}),
            zone->plasma.density, zone->temperature);
    Fuel warming;
    for (int i = 0; i < network->nuclides; i++) {
        const Composition own = network->composition[i];
        const double held =
            (own.ions * (energy[1] - energy[0]) + own.lattice * (energy[2] - energy[0])) / nudge;
        warming.of[i] = -per_heat * (network->rest_energy[i] + held);
    }
    warming.of[network->nuclides] = -per_heat * NEUTRINO_UNIT;
    return warming;
}

static inline void zone_jacobian(const Zone *zone, const Coefficients *at, const Fuel *fuel,
                                 FuelMatrix *jacobian) {
    const GLOBAL Network *network = zone->plasma.network;
    const Fuel by_temperature = fuel_rates(network, at, fuel, true);
    const Fuel warming = zone->is_held ? (Fuel){{0.0}} : warming_by_fuel(zone, fuel);
    for (int i = 0; i <= network->nuclides; i++)
        for (int j = 0; j <= network->nuclides; j++)
            jacobian->of[i][j] = by_temperature.of[i] * warming.of[j];
    for (int i = 0; i < network->links; i++) {
        const GLOBAL Link *link = &network->link[i];
        for (int r = 0; r < link->reactants; r++)
            add_flow(link, at->link[i].value * abundance_product(link, fuel, r),
                     (double *)jacobian + link->reactant[r], MOST_UNKNOWNS_OF_ZONE);
    }
}
