#include "grid/dealing.h"

#include <math.h>
#include <stdlib.h>

#include "core/memory.h"
#include "grid/levelling.h"

/* A run of things that is to be cut off: the part of the whole that it should weigh. */
typedef struct {
    double target;
    int fewest, first; /* the latter is found */
} Run;

static double sum_of(const double values[], int count) {
    double sum = 0.0;
    for (int i = 0; i < count; i++)
        sum += values[i];
    return sum;
}

/* `runs` has one more, whose `first` becomes the count. A run that must be too long is paid for by
 * all that follow it. */
static void cut_runs(const double weights[], int count, Run runs[], int run_count) {
    double weight_left = sum_of(weights, count), target_left = 0.0;
    int reserved = 0;
    for (int r = 0; r < run_count; r++) {
        target_left += runs[r].target;
        reserved += runs[r].fewest;
    }
    for (int r = 0, i = 0; r < run_count; r++) {
        const double wanted = target_left > 0.0 ? weight_left * runs[r].target / target_left : 0.0;
        double taken = 0.0;
        runs[r].first = i;
        reserved -= runs[r].fewest;
        while (i < count - reserved &&
               (i - runs[r].first < runs[r].fewest ||
                (runs[r].fewest > 0 && taken + 0.5 * weights[i] < wanted) || reserved == 0))
            taken += weights[i++];
        weight_left -= taken;
        target_left -= runs[r].target;
    }
    runs[run_count].first = count;
}

/* Of a seat: its tiles, and the work with which it would end together with the others. */
typedef struct {
    int tiles;
    double work;
} Portion;

static Portion *find_portions(const Costs *costs, const Tiling *tiling) {
    Portion *portions = ALLOCATE(Portion, costs->seat_count);
    for (int t = 0; t < tiling->count; t++)
        portions[costs_seat_of(costs, &tiling->tiles[t])].tiles++;
    double work = sum_of(costs->work, costs->nr * costs->nz), speed = 0.0;
    for (int s = 0; s < costs->seat_count; s++) {
        const Seat seat = costs->seats[s];
        speed += portions[s].tiles > 0 ? seat.speed * seat.workers : 0.0;
        work += portions[s].tiles > 0 ? seat.speed * seat.workers * seat.fixed : 0.0;
    }
    for (int s = 0; s < costs->seat_count; s++) {
        const Seat seat = costs->seats[s];
        if (portions[s].tiles > 0)
            portions[s].work = seat.speed * seat.workers * fmax(work / speed - seat.fixed, 0.0);
    }
    return portions;
}

/* Each line of tiles gets what its seats can do. */
static void move_cuts(const Costs *costs, bool along_r, Tiling *tiling) {
    const int rings = along_r ? costs->nr : costs->nz,
              lines = along_r ? tiling->count_r : tiling->count_z;
    double *weights = ALLOCATE(double, rings);
    for (int ring = 0; ring < costs->nr * costs->nz; ring++)
        weights[along_r ? ring / costs->nz : ring % costs->nz] += costs->work[ring];
    Portion *portions = find_portions(costs, tiling);
    Run *runs = ALLOCATE(Run, lines + 1);
    for (int t = 0; t < tiling->count; t++) {
        const Portion own = portions[costs_seat_of(costs, &tiling->tiles[t])];
        Run *run = &runs[along_r ? t / tiling->count_z : t % tiling->count_z];
        *run = (Run){run->target + own.work / own.tiles, HALO_DEPTH};
    }
    cut_runs(weights, rings, runs, lines);
    int *cuts = ALLOCATE(int, lines + 1);
    for (int line = 0; line <= lines; line++)
        cuts[line] = runs[line].first;
    tiling_set_cuts(tiling, along_r, cuts);
    free(cuts);
    free(runs);
    free(portions);
    free(weights);
}

static void move_free_cuts(const Params *params, const Costs *costs, Tiling *tiling) {
    if (params->tasks.tile_r == 0)
        move_cuts(costs, true, tiling);
    if (params->tasks.tile_z == 0)
        move_cuts(costs, false, tiling);
}

/* A slab's tiles go to its seats upwards in z. */
static void hand_out_slab(const Costs *costs, const Portion portions[], int slab, const Run *own,
                          const Tiling *tiling) {
    const int first_seat = costs->first_seat[(ptrdiff_t)slab * tiling->ranks_z],
              seats = costs->first_seat[(ptrdiff_t)(slab + 1) * tiling->ranks_z] - first_seat,
              count = own[1].first - own->first;
    int *order = ALLOCATE(int, count), listed = 0;
    double *weights = ALLOCATE(double, count);
    for (int b = 0; b < tiling->count_z; b++)
        for (int t = own->first; t < own[1].first; t++)
            if (t % tiling->count_z == b) {
                weights[listed] = costs_work_in(costs, &tiling->tiles[t]);
                order[listed++] = t;
            }
    Run *runs = ALLOCATE(Run, seats + 1);
    for (int s = 0; s < seats; s++)
        runs[s] = (Run){portions[first_seat + s].work, portions[first_seat + s].tiles > 0};
    cut_runs(weights, count, runs, seats);
    for (int s = 0; s < seats; s++)
        for (int i = runs[s].first; i < runs[s + 1].first; i++) {
            tiling->tiles[order[i]].rank = costs->seats[first_seat + s].rank;
            tiling->tiles[order[i]].device = costs->seats[first_seat + s].device;
        }
    free(runs);
    free(weights);
    free(order);
}

/* The ranks keep their slabs along R, on which gravity's division relies. */
static void hand_out_tiles(const Costs *costs, const Tiling *tiling) {
    Portion *portions = find_portions(costs, tiling);
    double *weights = ALLOCATE(double, tiling->count);
    for (int t = 0; t < tiling->count; t++)
        weights[t] = costs_work_in(costs, &tiling->tiles[t]);
    Run *slabs = ALLOCATE(Run, tiling->ranks_r + 1);
    for (int s = 0; s < costs->seat_count; s++) {
        Run *slab = &slabs[costs->seats[s].rank / tiling->ranks_z];
        slab->target += portions[s].work;
        slab->fewest += portions[s].tiles > 0;
    }
    cut_runs(weights, tiling->count, slabs, tiling->ranks_r);
    for (int slab = 0; slab < tiling->ranks_r; slab++)
        hand_out_slab(costs, portions, slab, &slabs[slab], tiling);
    free(slabs);
    free(weights);
    free(portions);
}

static bool devices_hold(const Params *params, const Tiling *tiling) {
    for (const Tile *tile = tiling->tiles; tile < tiling->tiles + tiling->count; tile++)
        if (params->device_plan.devices > 0 && tile->device != ON_CORES &&
            (double)tile->nr * tile->nz > params->device_plan.most_rings)
            return false;
    return true;
}

static bool workers_have_one_tile(const Params *params, const Tiling *tiling) {
    const int ranks = params->tasks.tiles_for_ranks, workers = params->tasks.tiles_for_cpus;
    return params->device_plan.devices == 0 &&
           tiling->count <= (long)(ranks > 0 ? ranks : tiling->ranks) *
                                (workers > 0 ? workers : tiling->workers);
}

/* A deal must gain so much. */
static double least_gain(const Params *params) { return 1.0 + 0.25 * params->tasks.rebalance; }

/* Tiles that are cut for a larger run keep their owners, but their cuts move as they would there.
 */
static bool stand_in_improves(const Params *params, const Costs *costs, const Tiling *tiling,
                              Tiling *better) {
    const double now = levelling_slowest_tile(costs, tiling);
    if (!isfinite(now) || !workers_have_one_tile(params, tiling))
        return false;
    *better = tiling_copy(tiling);
    levelling_move_cuts(params, costs, better);
    if (levelling_slowest_tile(costs, better) < now / least_gain(params))
        return true;
    tiling_destroy(better);
    return false;
}

bool dealing_improves(const Params *params, const Costs *costs, const Tiling *tiling,
                      Tiling *better) {
    if (params->tasks.tiles_for_ranks > 0 || params->tasks.tiles_for_cpus > 0)
        return stand_in_improves(params, costs, tiling, better);
    const Forecast now = costs_forecast(costs, tiling);
    if (!isfinite(now.longest) || !(now.longest > (1.0 + params->tasks.rebalance) * now.shortest))
        return false;
    double to_beat = now.longest / least_gain(params);
    *better = (Tiling){0};
    enum { CUTS = 1, OWNERS = 2, LEVELLED = 4 };
    const int last = workers_have_one_tile(params, tiling) ? LEVELLED : CUTS | OWNERS;
    for (int moved = CUTS; moved <= last; moved++) {
        Tiling deal = tiling_copy(tiling);
        if (moved & OWNERS)
            hand_out_tiles(costs, &deal);
        if (moved & CUTS)
            move_free_cuts(params, costs, &deal);
        if (moved == LEVELLED)
            levelling_move_cuts(params, costs, &deal);
        const Forecast then = costs_forecast(costs, &deal);
        const bool wins = then.longest < to_beat && then.fits && devices_hold(params, &deal);
        tiling_destroy(wins ? better : &deal);
        if (wins) {
            *better = deal;
            to_beat = then.longest;
        }
    }
    return better->tiles != NULL;
}

bool dealing_tries_cores(const Params *params, const Costs *costs, const Tiling *tiling,
                         Tiling *trial) {
    const int each_z = (tiling->count_z + tiling->ranks_z - 1) / tiling->ranks_z;
    /* A column for each worker, within a quarter of the rings. */
    const int wanted = (tiling->workers + each_z - 1) / each_z,
              small = (int)fmax(floor(0.25 * costs->nr / HALO_DEPTH / tiling->ranks_r), 1.0),
              room = (costs->nr / HALO_DEPTH - tiling->count_r) / tiling->ranks_r;
    const int columns = params->tasks.tile_r > 0 ? 0 : (int)fmin(wanted, fmin(small, room));
    *trial = tiling_with_counts(params, tiling->ranks, tiling->workers,
                                tiling->count_r + columns * tiling->ranks_r, tiling->count_z);
    tiling_seat_devices(trial, params->device_plan.devices, columns > 0 ? columns * each_z : 1);
    if (columns > 0)
        move_cuts(costs, true, trial);
    for (int t = 0; t < trial->count; t++)
        if (trial->tiles[t].device == ON_CORES)
            return true;
    tiling_destroy(trial);
    return false;
}
