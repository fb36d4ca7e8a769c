#include "app/devices/trial.h"

#include <stdlib.h>
#include <string.h>

#include "core/memory.h"
#include "core/stopwatch.h"
#include "runtime/lend.h"
#include "runtime/runtime.h"
#include "tasks/step.h"

static void *copy_out(Data *data) {
    void *copy = memcpy(memory_reserve(data_bytes(data), 1), data_read(data), data_bytes(data));
    data_release(data);
    return copy;
}

static void copy_in(Data *data, const void *copy) {
    memcpy(data_modify(data), copy, data_bytes(data));
    data_release(data);
}

Kept kept_create(Simulation *sim) {
    const int count = sim->model.tiling.count;
    const Kept kept = {sim->clock, sim->model.omega, sim->model.imposed, ALLOCATE(void *, count),
                       ALLOCATE(void *, count)};
    for (int t = 0; t < count; t++)
        if (simulation_owns(sim, t)) {
            kept.conserved[t] = copy_out(sim->tiles[t].now.conserved);
            kept.records[t] = copy_out(sim->tiles[t].now.records);
        }
    return kept;
}

void kept_destroy(Kept *kept, const Simulation *sim) {
    for (int t = 0; t < sim->model.tiling.count; t++) {
        free(kept->conserved[t]);
        free(kept->records[t]);
    }
    free(kept->conserved);
    free(kept->records);
}

static void go_back(Simulation *sim, const Kept *kept) {
    for (int t = 0; t < sim->model.tiling.count; t++)
        if (simulation_owns(sim, t)) {
            copy_in(sim->tiles[t].now.conserved, kept->conserved[t]);
            copy_in(sim->tiles[t].now.records, kept->records[t]);
        }
    sim->clock = kept->clock;
    sim->model.omega = kept->omega;
    sim->model.imposed = kept->imposed;
    sim->fluxes_queued = false;
}

Trial trial_run(Simulation *sim, const Kept *start, const char *on_device, bool measures) {
    Trial trial = {.finished = true};
    go_back(sim, start);
    task_place_kinds(on_device);
    task_times_reset();
    step_resume(sim);
    runtime_wait();

    const DeviceCounts before = task_device_counts();
    const double began = stopwatch_now();
    for (int step = 0; step < TRIAL_STEPS && trial.finished; step++)
        trial.finished = step_advance(sim, INFINITY, &trial.failure);
    runtime_wait();
    trial.seconds = stopwatch_now() - began;
    const DeviceCounts after = task_device_counts();
    trial.device = (DeviceCounts){after.bytes - before.bytes, after.launches - before.launches,
                                  after.work_groups - before.work_groups};
    if (measures && trial.finished)
        trial.measures = measures_take(sim);
    trial.kinds = task_times(trial.tasks);
    ranks_broadcast(&trial, sizeof trial, 0); /* all ranks must go on to the same trials */
    return trial;
}

static double gap_between(double a, double b) { return isnan(a - b) ? INFINITY : fabs(a - b); }

static void compare_tile(const TileData *tile, const void *expected, double peaks[],
                         double gaps[]) {
    const Block ours = conserved_block(site_of(tile), data_read(tile->now.conserved)),
                theirs = conserved_block(site_of(tile), expected);
    for (int j = 0; j < ours.nr; j++)
        for (int l = 0; l < ours.nz; l++)
            for (int f = 0; f < ours.fields; f++) {
                const double *a = block_ring(ours, j, l) + f * ours.pitch,
                             *b = block_ring(theirs, j, l) + f * ours.pitch;
                for (int k = 0; k < tile->model->grid.nphi; k++) {
                    peaks[f] = fmax(peaks[f], fabs(b[k]));
                    gaps[f] = fmax(gaps[f], gap_between(a[k], b[k]));
                }
            }
    data_release(tile->now.conserved);
}

double trial_difference(Simulation *sim, const Kept *expected) {
    const int fields = sim->model.layout.conserved;
    double *peaks = ALLOCATE(double, 2 * fields), *gaps = peaks + fields;
    for (int t = 0; t < sim->model.tiling.count; t++)
        if (simulation_owns(sim, t))
            compare_tile(&sim->tiles[t], expected->conserved[t], peaks, gaps);
    ranks_max(peaks, 2 * (size_t)fields);

    /* The momentum of gas at rest is itself round-off, so the speed of sound sets its scale. */
    const Axis *r = &sim->model.grid.r;
    const double sonic = sqrt(peaks[DENSITY] * peaks[ENERGY]);
    peaks[MOMENTUM_R] = fmax(peaks[MOMENTUM_R], sonic);
    peaks[MOMENTUM_Z] = fmax(peaks[MOMENTUM_Z], sonic);
    peaks[ANGULAR_MOMENTUM] = fmax(peaks[ANGULAR_MOMENTUM], sonic * r->centre[r->n / 2]);

    double difference = gap_between(sim->clock.time, expected->clock.time) / expected->clock.time;
    for (int f = 0; f < fields; f++)
        difference = fmax(difference, gaps[f] > 0.0 ? gaps[f] / peaks[f] : 0.0);
    free(peaks);
    return difference;
}

enum { ACCOUNT_ENTRIES = sizeof(Account) / sizeof(double) };

/* For each total: the differences in its entries, and the sum of its rings' magnitudes. */
typedef struct {
    double gap[ACCOUNT_ENTRIES], scale;
} Comparison;

static void compare_accounts(const TileData *tile, const void *expected, Comparison totals[]) {
    const Model *model = tile->model;
    const void *records = data_read(tile->now.records);
    for (size_t ring = 0; ring < tile_rings(tile->tile); ring++)
        for (int x = 0; x < model->layout.totals; x++) {
            const Account *theirs = record_accounts(record_in(model, expected, ring)) + x;
            double a[ACCOUNT_ENTRIES], b[ACCOUNT_ENTRIES];
            memcpy(a, record_accounts(record_in(model, records, ring)) + x, sizeof a);
            memcpy(b, theirs, sizeof b);
            for (int entry = 0; entry < ACCOUNT_ENTRIES; entry++)
                totals[x].gap[entry] += a[entry] - b[entry];
            totals[x].scale += fabs(theirs->total);
        }
    data_release(tile->now.records);
}

double trial_ledger_difference(Simulation *sim, const Kept *expected) {
    const int count = sim->model.layout.totals;
    Comparison *totals = ALLOCATE(Comparison, count);
    for (int t = 0; t < sim->model.tiling.count; t++)
        if (simulation_owns(sim, t))
            compare_accounts(&sim->tiles[t], expected->records[t], totals);
    ranks_sum((double *)totals, (size_t)count * sizeof *totals / sizeof(double));

    /* Gas may have no angular momentum, and none of a scalar. */
    const Axis *r = &sim->model.grid.r;
    const double mass = totals[TOTAL_MASS].scale;
    double *spin = &totals[TOTAL_ANGULAR_MOMENTUM].scale, difference = 0.0;
    *spin = fmax(*spin, sqrt(mass * totals[TOTAL_ENERGY].scale) * r->centre[r->n / 2]);
    for (int x = 0; x < count; x++)
        for (int entry = 0; entry < ACCOUNT_ENTRIES; entry++)
            difference = fmax(difference, gap_between(totals[x].gap[entry], 0.0) /
                                              (x < GAS_TOTALS ? totals[x].scale : mass));
    free(totals);
    return difference;
}
