#include "rings/matter/cell.h"

CellState cell_state_at(const Model *model, Composition mixture, double density,
                        double temperature) {
    const StellarEos eos = model->eos;
    if (density <= model->gas.thin_density) {
        const Dilute gas = dilute_matter(eos, mixture, density);
        const double beta = temperature / eos.rest_temperature;
        return (CellState){0.0, dilute_state(eos, gas, density, beta).heat,
                           eos.gas_constant * dilute_entropy(gas, beta)};
    }
    const Matter matter = stellar_matter(eos, mixture, density);
    const Thermal state = stellar_at(eos, matter, temperature);
    return (CellState){matter.cold.energy, state.heat, state.entropy};
}

CellState cell_state(const Model *model, ConstCells cell) {
    return cell_state_at(model, cell_composition(model, cell), cell[DENSITY],
                         cell[(model->layout.thermal + TEMPERATURE) * model->pitch]);
}

double cell_temperature_at(const Model *model, Composition mixture, double density,
                           double entropy) {
    const StellarEos eos = model->eos;
    if (density <= model->gas.thin_density)
        return eos.rest_temperature * dilute_from_entropy(dilute_matter(eos, mixture, density),
                                                          entropy / eos.gas_constant);
    return stellar_solve(eos, stellar_matter(eos, mixture, density), GIVEN_ENTROPY, entropy)
        .temperature;
}
