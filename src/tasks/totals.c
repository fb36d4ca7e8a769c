#include "tasks/totals.h"

#include <stdlib.h>
#include <string.h>

#include "core/memory.h"
#include "runtime/ranks.h"

static size_t grid_rings(const Grid *grid) { return (size_t)grid->r.n * (size_t)grid->z.n; }

Data **totals_create_rings(const Simulation *sim, const char *name, size_t stride) {
    Data **per_ring = ALLOCATE(Data *, sim->model.tiling.count);
    FOR_EACH_TILE (tile, sim)
        per_ring[tile - sim->tiles] = per_ring_create(site_of(tile), name, stride * sizeof(double));
    return per_ring;
}

double *totals_gather_rings(Simulation *sim, Data *const per_ring[], size_t stride, size_t count) {
    const Grid *grid = &sim->model.grid;
    double *table = ALLOCATE(double, grid_rings(grid) * count);
    for (int t = 0; t < sim->model.tiling.count; t++) {
        if (!simulation_owns(sim, t))
            continue;
        const Tile *tile = sim->tiles[t].tile;
        const double *rings = data_read(per_ring[t]);
        for (int j = 0; j < tile->nr; j++)
            for (int l = 0; l < tile->nz; l++) {
                const size_t row =
                    (size_t)(tile->j0 + j) * (size_t)grid->z.n + (size_t)(tile->l0 + l);
                memcpy(table + row * count, rings + ring_index(tile, j, l) * stride,
                       count * sizeof(double));
            }
        data_release(per_ring[t]);
    }
    ranks_sum(table, grid_rings(grid) * count);
    return table;
}

void totals_sum_table(const Grid *grid, const double *table, size_t count, double sums[]) {
    for (size_t i = 0; i < count; i++) {
        long double sum = 0.0;
        for (size_t ring = 0; ring < grid_rings(grid); ring++)
            sum += table[ring * count + i];
        sums[i] = (double)sum;
    }
}

double totals_peak(const Grid *grid, const double *table, size_t count, size_t column) {
    double peak = -INFINITY;
    for (size_t ring = 0; ring < grid_rings(grid); ring++)
        peak = fmax(peak, table[ring * count + column]);
    return peak;
}

/* The sum over all rings of their records' first bytes. */
static Record sum_records(Simulation *sim, size_t bytes) {
    const size_t count = bytes / sizeof(double);
    Data **records = ALLOCATE(Data *, sim->model.tiling.count);
    for (int t = 0; t < sim->model.tiling.count; t++)
        records[t] = sim->tiles[t].now.records;
    double *table = totals_gather_rings(sim, records, sizeof(Record) / sizeof(double), count);
    double sums[sizeof(Record) / sizeof(double)];
    totals_sum_table(&sim->model.grid, table, count, sums);
    free(table);
    free(records);

    Record sum = {0};
    memcpy(&sum, sums, bytes);
    return sum;
}

static void centre_of(const Record *sum, double centre[COORDINATES]) {
    for (int i = 0; i < COORDINATES; i++)
        centre[i] = sum->moment[i] / sum->total[TOTAL_MASS];
}

void totals_centre(Simulation *sim, double centre[COORDINATES]) {
    const Record sum = sum_records(sim, offsetof(Record, ledger));
    centre_of(&sum, centre);
}

Totals totals_now(Simulation *sim) {
    const Record sum = sum_records(sim, offsetof(Record, max_density));
    Totals totals = {.ledger = sum.ledger,
                     .radiation_energy = sum.radiation_energy,
                     .luminosity = sum.luminosity,
                     .max_density = sim->clock.outlook.max_density};
    memcpy(totals.total, sum.total, sizeof totals.total);
    centre_of(&sum, totals.centre);
    return totals;
}

/* The earliest fault, and among those the first ring: the same one for any tiles and ranks. */
static double fault_urgency(const Grid *grid, const Fault *fault) {
    if (!fault->found)
        return -INFINITY;
    return -(((double)fault->stage * grid->r.n + fault->j) * grid->z.n + fault->l);
}

Outlook totals_outlook(Simulation *sim, bool of_next) {
    const Grid *grid = &sim->model.grid;
    Outlook outlook = {0};
    for (int t = 0; t < sim->model.tiling.count; t++) {
        if (!simulation_owns(sim, t))
            continue;
        Data *data = (of_next ? sim->tiles[t].next : sim->tiles[t].now).records;
        const Record *records = data_read(data);
        for (size_t i = 0; i < tile_rings(sim->tiles[t].tile); i++) {
            outlook.crossing_rate = fmax(outlook.crossing_rate, records[i].crossing_rate);
            outlook.max_density = fmax(outlook.max_density, records[i].max_density);
            outlook.max_radiation = fmax(outlook.max_radiation, records[i].max_radiation);
            if (fault_urgency(grid, &records[i].fault) > fault_urgency(grid, &outlook.fault))
                outlook.fault = records[i].fault;
        }
        data_release(data);
    }

    const double urgency = fault_urgency(grid, &outlook.fault);
    double peaks[] = {outlook.crossing_rate, outlook.max_density, urgency, outlook.max_radiation,
                      sim->alarm};
    ranks_max(peaks, sizeof peaks / sizeof *peaks);
    outlook.crossing_rate = peaks[0];
    outlook.max_density = peaks[1];
    outlook.max_radiation = peaks[3];
    outlook.alarm = (int)peaks[4];
    if (isfinite(peaks[2])) {
        double finder = urgency == peaks[2] ? ranks_me() : 0;
        ranks_max(&finder, 1);
        ranks_broadcast(&outlook.fault, sizeof outlook.fault, (int)finder);
    }
    return outlook;
}
