#include "tasks/totals.h"

#include <stdlib.h>
#include <string.h>

#include "codelets/fold.h"
#include "core/memory.h"
#include "runtime/lend.h"
#include "runtime/ranks.h"
#include "tasks/ring_table.h"

/* A Record and the accounts that follow it. */
typedef struct {
    Record record;
    Account of[MOST_TOTALS];
} Sums;

/* Of the first bytes of every ring's record. Only what adds up means anything. */
static Sums sum_records(Simulation *sim, size_t bytes) {
    const size_t count = bytes / sizeof(double);
    Data **records = ALLOCATE(Data *, sim->model.tiling.count);
    FOR_EACH_TILE (tile, sim)
        records[tile - sim->tiles] = tile->now.records;
    double sums[sizeof(Sums) / sizeof(double)];
    ring_table_fold(sim, records, record_bytes(&sim->model) / sizeof(double), count, sums, NULL);
    free(records);

    Sums sum = {0};
    memcpy(&sum, sums, bytes);
    sum.record.motion.mass += model_point_mass(&sim->model);
    return sum;
}

static void centre_of(GasMotion motion, double centre[COORDINATES]) {
    for (int i = 0; i < COORDINATES; i++)
        centre[i] = motion.moment[i] / motion.mass;
}

GasMotion totals_motion(Simulation *sim) {
    return sum_records(sim, sizeof(GasMotion)).record.motion;
}

void totals_centre(Simulation *sim, double centre[COORDINATES]) {
    centre_of(totals_motion(sim), centre);
}

Totals totals_now(Simulation *sim) {
    const Sums sum = sum_records(sim, record_bytes(&sim->model));
    Totals totals = {.radiation_energy = sum.record.radiation_energy,
                     .luminosity = sum.record.luminosity,
                     .max_density = sim->clock.outlook.max_density,
                     .motion = sum.record.motion,
                     .heat = heat_measure(sim)};
    memcpy(totals.of, sum.of, sizeof totals.of);
    centre_of(totals.motion, totals.centre);
    return totals;
}

/* The earliest fault, and among those the first ring: the same one for any tiles and ranks. */
static double fault_urgency(const Grid *grid, const Fault *fault) {
    if (!fault->found)
        return -INFINITY;
    return -(((double)fault->stage * grid->r.n + fault->j) * grid->z.n + fault->l);
}

static void take_record(const Grid *grid, const Record *record, Outlook *outlook) {
    outlook->crossing_rate = fmax(outlook->crossing_rate, record->crossing_rate);
    outlook->max_density = fmax(outlook->max_density, record->max_density);
    outlook->max_radiation = fmax(outlook->max_radiation, record->max_radiation);
    outlook->max_depth = fmax(outlook->max_depth, record->max_depth);
    if (fault_urgency(grid, &record->fault) > fault_urgency(grid, &outlook->fault))
        outlook->fault = record->fault;
}

enum { RECORD_COLUMNS = sizeof(Record) / sizeof(double) };

/* The peaks of a tile's records. Its fault says only whether any ring has one. */
static Record folded_record(const TileData *tile) {
    const Folded *row = data_read(tile->folded);
    Bits columns[RECORD_COLUMNS];
    for (size_t i = 0; i < RECORD_COLUMNS; i++)
        columns[i] =
            i * sizeof(double) < offsetof(Record, fault) ? bits_of(row[i].peak) : row[i].any;
    data_release(tile->folded);
    Record record;
    memcpy(&record, columns, sizeof record);
    return record;
}

static void take_tile(const TileData *tile, Data *data, Outlook *outlook) {
    const Model *model = tile->model;
    if (tile->folded) {
        const Record peaks = folded_record(tile);
        if (!peaks.fault.found) {
            take_record(&model->grid, &peaks, outlook);
            return;
        }
    }
    const void *records = data_read(data);
    for (size_t i = 0; i < tile_rings(tile->tile); i++)
        take_record(&model->grid, record_in(model, records, i), outlook);
    data_release(data);
}

Outlook totals_outlook(Simulation *sim, bool of_next) {
    const Grid *grid = &sim->model.grid;
    FOR_EACH_TILE (tile, sim)
        if (tile->folded)
            insert_fold(tile, (of_next ? tile->next : tile->now).records,
                        record_bytes(&sim->model) / sizeof(double), 0, RECORD_COLUMNS);
    Outlook outlook = {0};
    FOR_EACH_TILE (tile, sim)
        if (simulation_owns(sim, tile->tile->index))
            take_tile(tile, (of_next ? tile->next : tile->now).records, &outlook);

    const double urgency = fault_urgency(grid, &outlook.fault);
    double peaks[] = {outlook.crossing_rate, outlook.max_density, urgency,
                      outlook.max_radiation, sim->alarm,          outlook.max_depth};
    ranks_max(peaks, sizeof peaks / sizeof *peaks);
    outlook.crossing_rate = peaks[0];
    outlook.max_density = peaks[1];
    outlook.max_radiation = peaks[3];
    outlook.alarm = (int)peaks[4];
    outlook.max_depth = peaks[5];
    if (isfinite(peaks[2])) {
        double finder = urgency == peaks[2] ? ranks_me() : 0;
        ranks_max(&finder, 1);
        ranks_broadcast(&outlook.fault, sizeof outlook.fault, (int)finder);
    }
    return outlook;
}
