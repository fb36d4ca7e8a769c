/* Cuts for runs in which each worker has one tile, where the true cost of every ring is known. */
#include "numeric.h"

#include "grid/dealing.h"
#include "grid/levelling.h"

enum { NR = 318, NZ = 98, RANKS = 64, WORKERS = 16, TILES = RANKS * WORKERS, MOST_DEALS = 20 };

static Params params;

static Costs costs_for(int nr, int nz, int ranks, int workers) {
    params_defaults(&params);
    params.grid.nr = nr, params.grid.nphi = 512, params.grid.nz = nz;
    int devices[RANKS] = {0}, each[RANKS];
    for (int rank = 0; rank < ranks; rank++)
        each[rank] = workers;
    return costs_create(nr, nz, ranks, devices, each);
}

/* The sum of eighth powers that is minimised lets the slowest of three be 3^(1/8) times the least.
 */
static void three_tiles_are_nearly_the_best_of_all_cuts(void **state) {
    (void)state;
    enum { RINGS = 30 };
    uint64_t seed = 3;
    for (int trial = 0; trial < 100; trial++) {
        Costs costs = costs_for(RINGS, HALO_DEPTH, 3, 1);
        for (int ring = 0; ring < RINGS * HALO_DEPTH; ring++)
            costs.work[ring] = decades(&seed, 0, 2);
        for (int rank = 0; rank < 3; rank++)
            costs.seats[rank].speed = decades(&seed, 0, 1);
        Tiling tiling = tiling_with_counts(&params, 3, 1, 3, 1);
        levelling_move_cuts(&params, &costs, &tiling);
        const double found = levelling_slowest_tile(&costs, &tiling);
        double least = INFINITY;
        for (int a = HALO_DEPTH; a < RINGS; a++)
            for (int b = a + HALO_DEPTH; b <= RINGS - HALO_DEPTH; b++) {
                tiling_set_cuts(&tiling, true, (int[]){0, a, b, RINGS});
                least = fmin(least, levelling_slowest_tile(&costs, &tiling));
            }
        assert_true(found >= least && found <= pow(3, 0.125) * least);
        tiling_destroy(&tiling);
        costs_destroy(&costs);
    }
}

/* Off the axis. Its rings cost `extra` more than the vacuum's. */
typedef struct {
    double j, width, height, extra;
} Star;

static double true_work(Star star, const Tile *tile) {
    double work = 0.0;
    for (int j = tile->j0; j < tile->j0 + tile->nr; j++)
        for (int l = tile->l0; l < tile->l0 + tile->nz; l++) {
            const double depth = 1 - pow((j - star.j) / star.width, 2) - pow(l / star.height, 2);
            work += 1.0 + star.extra * fmin(fmax(2.0 * depth, 0.0), 1.0);
        }
    return work;
}

/* The heaviest tile over the mean, after at most so many deals. One rank stands in for them all. */
static double heaviest_after(int deals, Star star, int ranks) {
    Costs costs = costs_for(NR, NZ, ranks, ranks > 1 ? WORKERS : 1);
    if (ranks == 1)
        params.tasks.tiles_for_ranks = RANKS, params.tasks.tiles_for_cpus = WORKERS;
    Tiling tiling = tiling_create(&params, ranks, costs.seats->workers), next;
    assert_int_equal(tiling.count, TILES);
    for (int deal = 0;; deal++) {
        double seconds[TILES], none[RANKS] = {0}, heaviest = 0.0, all = 0.0;
        int rings = 0;
        for (const Tile *tile = tiling.tiles; tile < tiling.tiles + TILES; tile++) {
            assert_true(tile->nr >= HALO_DEPTH && tile->nz >= HALO_DEPTH);
            rings += tile->nr * tile->nz;
            all += seconds[tile->index] = true_work(star, tile);
            heaviest = fmax(heaviest, seconds[tile->index]);
        }
        assert_int_equal(rings, NR * NZ);
        costs_learn(&costs, &tiling, seconds, none);
        const bool goes_on = deal < deals && dealing_improves(&params, &costs, &tiling, &next);
        tiling_destroy(&tiling);
        if (!goes_on) {
            assert_true(deal < MOST_DEALS);
            costs_destroy(&costs);
            return heaviest / (all / TILES);
        }
        tiling = next;
    }
}

static void a_cluster_lightens_its_heaviest_tile_and_so_does_its_stand_in(void **state) {
    (void)state;
    enum { STARS = 12 };
    uint64_t seed = 64;
    double even = 0.0, dealt = 0.0, stand_in = 0.0;
    for (int i = 0; i < STARS; i++) {
        Star star = {.j = uniform(&seed, 50, 200)};
        star.width = uniform(&seed, 30, 80);
        star.height = uniform(&seed, 30, 80);
        star.extra = uniform(&seed, 0.4, 1.9);
        even += heaviest_after(0, star, RANKS) / STARS;
        dealt += heaviest_after(MOST_DEALS, star, RANKS) / STARS;
        stand_in += heaviest_after(MOST_DEALS, star, 1) / STARS;
    }
    print_message("even cuts %.2f, dealt %.2f, on one rank %.2f\n", even, dealt, stand_in);
    assert_true(even > 1.7 && dealt < 1.45);
    assert_relative(stand_in, dealt, 0.05);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(three_tiles_are_nearly_the_best_of_all_cuts),
        cmocka_unit_test(a_cluster_lightens_its_heaviest_tile_and_so_does_its_stand_in),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
