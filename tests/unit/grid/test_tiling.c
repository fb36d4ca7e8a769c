/* The division of the grid into tiles, and of the tiles among ranks. */
#include "numeric.h"

#include "grid/tiling.h"

enum { MOST_RINGS = 40, MOST_RANKS = 7 };

static Params params;

static int tile_holding(const Tiling *tiling, int j, int l) {
    if (params.boundary.z_lower == BOUNDARY_PERIODIC)
        l = (l + params.grid.nz) % params.grid.nz;
    int found = NO_NEIGHBOUR;
    for (const Tile *tile = tiling->tiles; tile < tiling->tiles + tiling->count; tile++)
        if (tile_holds(tile, j - tile->j0, l - tile->l0)) {
            assert_int_equal(found, NO_NEIGHBOUR);
            found = tile->index;
        }
    return found;
}

static void check_tile(const Tiling *tiling, const Tile *tile) {
    const int j = tile->j0, l = tile->l0, last_j = j + tile->nr - 1, last_l = l + tile->nz - 1;
    assert_true(tile->nr >= HALO_DEPTH && tile->nz >= HALO_DEPTH);
    assert_true(j >= 0 && l >= 0 && last_j < params.grid.nr && last_l < params.grid.nz);
    assert_in_range(tile->nr, tiling->tile_r - 1, tiling->tile_r);
    assert_in_range(tile->nz, tiling->tile_z - 1, tiling->tile_z);
    assert_int_equal(tile->index, tile_holding(tiling, last_j, last_l));
    assert_int_equal(tile->neighbour[SIDE_INNER], tile_holding(tiling, j - 1, l));
    assert_int_equal(tile->neighbour[SIDE_OUTER], tile_holding(tiling, last_j + 1, last_l));
    assert_int_equal(tile->neighbour[SIDE_LOWER], tile_holding(tiling, last_j, l - 1));
    assert_int_equal(tile->neighbour[SIDE_UPPER], tile_holding(tiling, j, last_l + 1));
}

static void tiles_cover_the_grid_know_their_neighbours_and_are_dealt_evenly(void **state) {
    (void)state;
    uint64_t seed = 1;
    params_defaults(&params);
    for (int trial = 0; trial < 2000; trial++) {
        params.grid.nr = whole(&seed, 4, MOST_RINGS);
        params.grid.nz = whole(&seed, 4, MOST_RINGS);
        params.tasks.tile_r = whole(&seed, 0, 12);
        params.tasks.tile_z = whole(&seed, 0, 12);
        params.boundary.z_lower = trial % 2 ? BOUNDARY_PERIODIC : BOUNDARY_REFLECT;
        const int ranks = whole(&seed, 1, MOST_RANKS);
        Tiling tiling = tiling_create(&params, ranks, 2);
        int rings = 0, held[MOST_RANKS] = {0};
        for (const Tile *tile = tiling.tiles; tile < tiling.tiles + tiling.count; tile++) {
            check_tile(&tiling, tile);
            assert_in_range(tile->rank, 0, ranks - 1);
            rings += tile->nr * tile->nz;
            held[tile->rank]++;
        }
        assert_int_equal(rings, params.grid.nr * params.grid.nz);
        for (int rank = 0; rank < ranks; rank++)
            assert_in_range(held[rank], tiling.count / ranks, tiling.count / ranks + 1);
        tiling_destroy(&tiling);
    }
}

static void a_shape_that_fits_is_kept(void **state) {
    (void)state;
    params_defaults(&params);
    params.tasks.tile_r = 8;
    params.tasks.tile_z = 4;
    Tiling tiling = tiling_create(&params, 1, 1);
    assert_true(tiling.tile_r == 8 && tiling.tile_z == 4);
    tiling_destroy(&tiling);
}

static void on_a_large_cluster_each_rank_has_a_block_with_a_tile_for_each_worker(void **state) {
    (void)state;
    params_defaults(&params);
    params.grid.nr = 318, params.grid.nphi = 512, params.grid.nz = 98;
    Tiling tiling = tiling_create(&params, 64, 16);
    assert_true(tiling.count_r == 64 && tiling.count_z == 16);
    assert_true(tiling.ranks_r == 16 && tiling.ranks_z == 4);
    for (int t = 0; t < tiling.count; t++)
        assert_int_equal(tiling.tiles[t].rank, t / 16 / 4 * 4 + t % 16 / 4);
    tiling_destroy(&tiling);

    params.tasks.tiles_for_ranks = 64;
    params.tasks.tiles_for_cpus = 16;
    tiling = tiling_create(&params, 1, 2);
    assert_true(tiling.count_r == 64 && tiling.count_z == 16 && tiling.tiles[1023].rank == 0);
    tiling_destroy(&tiling);
}

static int tiles_for(int ranks, DevicePlan plan) {
    params_defaults(&params);
    params.grid.nr = 159, params.grid.nphi = 256, params.grid.nz = 49;
    params.device_plan = plan;
    Tiling tiling = tiling_create(&params, ranks, 4);
    tiling_destroy(&tiling);
    return tiling.count;
}

static void each_device_gets_one_tile_unless_its_memory_is_short(void **state) {
    (void)state;
    for (int ranks = 1; ranks <= 32; ranks++) {
        assert_int_equal(tiles_for(ranks, (DevicePlan){1, 13000}), ranks);
        assert_int_equal(tiles_for(ranks, (DevicePlan){2, 13000}), 2 * ranks);
    }
    assert_int_equal(tiles_for(1, (DevicePlan){1, 3200}), 3);
}

static void the_cores_get_their_share_beside_devices(void **state) {
    (void)state;
    uint64_t seed = 2;
    params_defaults(&params);
    for (int trial = 0; trial < 500; trial++) {
        const int ranks = whole(&seed, 1, MOST_RANKS), workers = whole(&seed, 1, 4);
        const int nr = params.grid.nr = whole(&seed, 2 * HALO_DEPTH * ranks, 100);
        params.grid.nz = whole(&seed, 4, MOST_RINGS);
        params.tasks.tile_r = trial % 2 * whole(&seed, 6, 30);
        params.tasks.tile_z = trial % 3 / 2 * whole(&seed, 3, 30);
        params.tasks.core_share = uniform(&seed, 0.01, 0.95);
        params.device_plan = (DevicePlan){whole(&seed, 1, 2), 1e9};
        Tiling tiling = tiling_create(&params, ranks, workers);
        int rings[MOST_RANKS][2] = {{0}}, all = 0, on_cores = 0;
        for (const Tile *tile = tiling.tiles; tile < tiling.tiles + tiling.count; tile++) {
            const int end = tile->j0 + tile->nr;
            assert_in_range(tile->nr, HALO_DEPTH, tiling.tile_r);
            assert_int_equal(tile->neighbour[SIDE_OUTER], tile_holding(&tiling, end, tile->l0));
            assert_in_range(tile->rank, 0, ranks - 1);
            rings[tile->rank][tile->device == ON_CORES] += tile->nr * tile->nz;
        }
        for (int rank = 0; rank < ranks; rank++) {
            assert_true(rings[rank][0] > 0 && rings[rank][1] > 0);
            all += rings[rank][0] + rings[rank][1];
            on_cores += rings[rank][1];
        }
        assert_int_equal(all, nr * params.grid.nz);
        assert_true(params.tasks.tile_r == 0 || tiling.tile_r <= params.tasks.tile_r);
        const double ring = (double)tiling.ranks_r / nr, least = HALO_DEPTH * ring;
        assert_within((double)on_cores / all, fmin(fmax(params.tasks.core_share, least), 1 - least),
                      1.5 * ring);
        tiling_destroy(&tiling);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tiles_cover_the_grid_know_their_neighbours_and_are_dealt_evenly),
        cmocka_unit_test(a_shape_that_fits_is_kept),
        cmocka_unit_test(on_a_large_cluster_each_rank_has_a_block_with_a_tile_for_each_worker),
        cmocka_unit_test(each_device_gets_one_tile_unless_its_memory_is_short),
        cmocka_unit_test(the_cores_get_their_share_beside_devices),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
