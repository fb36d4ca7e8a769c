/* The tiles that a rank visits. Without MPI this is rank 0. */
#include "numeric.h"

#include "codelets/nearby.h"

static Model model;

static int count_visits(int ranks_r, int ranks_z) {
    params_defaults(&model.params);
    model.params.grid.nr = 16 * ranks_r;
    model.params.grid.nz = 16 * ranks_z;
    model.params.tasks.tile_r = model.params.tasks.tile_z = 4;
    Tiling tiling = tiling_create(&model.params, ranks_r * ranks_z, 1);
    assert_int_equal(tiling.ranks_z, ranks_z);
    Nearby nearby = nearby_create(&model, tiling.tiles, tiling.count);
    int visits = 0, own = 0;
    FOR_EACH_NEARBY (const Tile, tile, tiling.tiles, nearby) {
        visits++;
        own += tile->rank == 0;
    }
    assert_int_equal(own, 4 * 4);
    nearby_destroy(&nearby);
    tiling_destroy(&tiling);
    return visits;
}

static void a_rank_visits_its_tiles_and_their_neighbours_however_many_there_are(void **state) {
    (void)state;
    assert_int_equal(count_visits(1, 1), 16);
    assert_int_equal(count_visits(2, 1), 16 + 4);
    assert_int_equal(count_visits(2, 2), 16 + 4 + 4);
    assert_int_equal(count_visits(16, 4), 16 + 4 + 4);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_rank_visits_its_tiles_and_their_neighbours_however_many_there_are),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
