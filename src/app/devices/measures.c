#include "app/devices/measures.h"

#include <stdlib.h>

#include "codelets/diagnostics/census.h"
#include "codelets/diagnostics/heat.h"
#include "runtime/runtime.h"
#include "tasks/fluxes.h"
#include "tasks/ring_table.h"

/* It holds some of the gas, whose heat sets the depth, and leaves the rest to the envelope. */
static Roche made_up_pair(const Model *model) {
    const double size = model->grid.r.face[model->grid.r.n],
                 heat = model->params.sod.pressure_lower / model->params.sod.density_lower;
    return (Roche){.omega = model->omega,
                   .star = {[DONOR] = {0.5 * size, 0.1 * size}, [ACCRETOR] = {-0.3 * size, 0.0}},
                   .reach = {[DONOR] = 0.35 * size, [ACCRETOR] = 0.45 * size},
                   .l1_speed = 0.1 * sqrt(heat),
                   .l1_potential = -0.2 * heat,
                   .l2_radius = 0.9 * size};
}

Measures measures_take(Simulation *sim) {
    const Roche roche = made_up_pair(&sim->model);
    const double dense = 0.1 * sim->model.params.sod.density_lower;
    const Border border = border_through(0.0, 0.0, 1.0, 0.1, sim->model.grid.r.width[0]);
    Measures found = {0};
    double *sums = found.sums, *peaks = found.peaks;
    runtime_wait();
    const Data *mark = data_mark();
    Data **rows = ring_table_create(sim, "measures", CENSUS_DOUBLES);
    queue_fluxes(sim);

    FOR_EACH_TILE (tile, sim)
        insert_sighting(tile, border, rows[tile->tile->index]);
    ring_table_reduce(sim, rows, CENSUS_DOUBLES, sizeof(Sighting) / sizeof(double), sums, peaks);
    sums += CENSUS_DOUBLES, peaks += CENSUS_DOUBLES;
    FOR_EACH_TILE (tile, sim)
        insert_census(tile, &roche, (double[STARS]){dense, dense}, rows[tile->tile->index]);
    ring_table_reduce(sim, rows, CENSUS_DOUBLES, sizeof(Census) / sizeof(double), sums, peaks);
    sums += CENSUS_DOUBLES, peaks += CENSUS_DOUBLES;
    if (sim->model.gas.stellar) {
        FOR_EACH_TILE (tile, sim)
            insert_heat(tile, dense, rows[tile->tile->index]);
        ring_table_reduce(sim, rows, HEAT_DOUBLES, HEAT_DOUBLES, sums, peaks);
    }
    runtime_wait();
    free(rows);
    data_destroy_since(mark);
    return found;
}

double measures_difference(const Measures *found, const Measures *expected) {
    double difference = 0.0;
    for (int i = 0; i < MEASURED_COLUMNS; i++) {
        const double gap = fabs(found->sums[i] - expected->sums[i]),
                     size = fmax(fabs(expected->sums[i]), fabs(expected->peaks[i]));
        difference = fmax(difference, isnan(gap) ? INFINITY : gap > 0.0 ? gap / size : 0.0);
    }
    return difference;
}
