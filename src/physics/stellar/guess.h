/* First guesses of ln beta, from the limits in which the gas is simple. Their arguments are for
 * each nucleon: energies over m c^2, and the entropy over k. */
#pragma once

#include "physics/stellar/eos.h"

/* Degenerate electrons hold sommerfeld beta^2, and each ion from 3/2 to 3 of kT. */
POINT double guess_from_heat(StellarEos eos, Matter matter, double gas_heat, double light_heat) {
    const Composition mixture = matter.mixture;
    const double x = matter.x;
    const double sommerfeld =
        4.935 /* pi^2 / 2 */ * mixture.electrons * sqrt(1.0 + x * x) / (x * x);
    const double ions = (1.5 + 0.75 * eos.coulomb) * mixture.ions;
    const double degenerate =
        2.0 * gas_heat / (ions + sqrt(ions * ions + 4.0 * sommerfeld * gas_heat));
    const double gas = greater(degenerate, gas_heat / (1.5 * (mixture.ions + mixture.electrons)));
    const double light = sqrt(sqrt(light_heat / (3.0 * matter.photons)));
    /* Without photons, pairs take their place once they are relativistic. */
    return logarithm(lesser(gas, eos.radiation > 0.0 ? light : greater(light, 1.0)));
}

/* In each limit the entropy is a straight line in ln beta. The numbers are where they cross 0. */
POINT double guess_from_entropy(StellarEos eos, Matter matter, double entropy) {
    const Composition mixture = matter.mixture;
    /* What the ions have at beta = 1, what freezing adds, and what classical electrons add. */
    const double ions = reduced_entropy(ion_free_energy(mixture, matter.log_density, 0.0)).value;
    const double frozen = 1.5 * eos.coulomb * mixture.ions;
    const double solid = ions + frozen * (2.2 - matter.coupling.log_value);
    const double electrons = classical_electron_entropy(mixture, matter.log_density);

    const double few = 1.5 * mixture.ions, all = few + 1.5 * mixture.electrons;
    const double gas = lesser(greater((entropy - ions) / few, (entropy - solid) / (few + frozen)),
                              greater((entropy - ions - electrons) / all,
                                      (entropy - solid - electrons) / (all + frozen)));
    const double fast = mixture.electrons * (5.79 - matter.log_density); /* if relativistic */
    const double hot = (entropy - ions - fast) / (few + 3.0 * mixture.electrons);
    /* Above `even`, photons have the greater heat capacity. */
    const double even = (1.0 / 3) * logarithm(all / (12.0 * matter.photons));
    const double light = even + (1.0 / 3) * logarithm(1.0 + 3.0 * greater(gas - even, 0.0));
    return lesser(lesser(gas, greater(hot, -1.0)),
                  eos.radiation > 0.0 ? light : greater(light, 0.0));
}
