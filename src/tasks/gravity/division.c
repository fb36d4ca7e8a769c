#include "tasks/gravity/division.h"

#include "runtime/runtime.h"

/* A task that writes fewer doubles costs more to manage than it gains. */
enum { LEAST_DOUBLES = 16384 };

/* Only whole bands have kernels. */
bool solves_whole_bands(const Fourier *fourier) {
    const Tiling *tiling = &fourier->model->tiling;
    return runtime_has_devices() || (long)tiling->ranks * tiling->workers <= fourier->bands;
}

static Range part_of(Range range, int parts, int index) {
    const int n = range_count(range);
    return (Range){range.first + even_split(n, parts, index),
                   range.first + even_split(n, parts, index + 1)};
}

/* Those of the slab's tiles and their margins. */
static Range radii_of_slab(const Tiling *tiling, int slab) {
    Range radii = {0};
    for (const Tile *tile = tiling->tiles; tile < tiling->tiles + tiling->count; tile++) {
        const Range own = box_of_tile(tile, 0, 1).j;
        if (tile->rank / tiling->ranks_z == slab)
            radii = range_count(radii) > 0 ? range_hull(radii, own) : own;
    }
    return radii;
}

static Box box_of_rank(const Fourier *fourier, const Poisson *poisson, SolvePass pass, int rank) {
    const Tiling *tiling = &fourier->model->tiling;
    const int nr = fourier->model->grid.r.n, slab = rank / tiling->ranks_z;
    const Range all_bands = {0, fourier->bands}, modes = {0, poisson->z_modes},
                rings = {-1, fourier->model->grid.z.n + 1};
    if (pass == PASS_WHOLE)
        return (Box){part_of(all_bands, tiling->ranks, rank), {-1, nr + 1}, rings};
    const Range bands = part_of(all_bands, tiling->ranks_z, rank % tiling->ranks_z);
    if (pass == PASS_TO_MODES)
        return (Box){bands, part_of((Range){0, nr}, tiling->ranks_r, slab), modes};
    if (pass == PASS_LINES)
        return poisson_lines(poisson, bands, part_of(modes, tiling->ranks_r, slab));
    return (Box){bands, radii_of_slab(tiling, slab), rings};
}

/* A device is best given all its bands at once. */
static int tasks_for(const Tiling *tiling, SolvePass pass, Box box) {
    if (pass == PASS_WHOLE)
        return runtime_has_devices() ? 1 : range_count(box.band);
    const long worth = box_doubles(box) / LEAST_DOUBLES;
    return worth < 1 ? 1 : worth < tiling->workers ? (int)worth : tiling->workers;
}

static Range *free_way(Box *box, SolvePass pass) {
    return pass == PASS_LINES ? &box->row : &box->j;
}

static long largest_task(int bands, int length, int tasks, int runs) {
    const int parts = tasks / runs;
    return (long)((bands + runs - 1) / runs) * ((length + parts - 1) / parts);
}

/* Into runs of bands, and those into parts along the way that the pass leaves free. */
static void divide_box(Shares *shares, Share whole, SolvePass pass, int tasks) {
    const int bands = range_count(whole.box.band),
              length = range_count(*free_way(&whole.box, pass));
    int runs = tasks < bands ? tasks : bands;
    for (int fewer = runs - 1; fewer > 0; fewer--)
        if (largest_task(bands, length, tasks, fewer) < largest_task(bands, length, tasks, runs))
            runs = fewer;
    const int parts = tasks / runs;
    for (int i = 0; i < runs * parts; i++) {
        Share share = whole;
        share.box.band = part_of(whole.box.band, runs, i / parts);
        *free_way(&share.box, pass) = part_of(*free_way(&whole.box, pass), parts, i % parts);
        if (!box_is_empty(share.box))
            shares_add(shares, share);
    }
}

Shares divide_pass(const Fourier *fourier, const Poisson *poisson, SolvePass pass) {
    const Tiling *tiling = &fourier->model->tiling;
    Shares shares = {0};
    for (int rank = 0; rank < tiling->ranks; rank++) {
        const Share whole = {box_of_rank(fourier, poisson, pass, rank), rank,
                             pass == PASS_FROM_MODES ? rank / tiling->ranks_z : 0};
        if (!box_is_empty(whole.box))
            divide_box(&shares, whole, pass, tasks_for(tiling, pass, whole.box));
    }
    return shares;
}

Box pass_reads(const Poisson *poisson, SolvePass pass, Box box) {
    const Grid *grid = &poisson->model->grid;
    if (pass == PASS_FROM_MODES) /* the ghost across the axis comes from j = 0 */
        return (Box){box.band,
                     {box.j.first < 0 ? 0 : box.j.first, box.j.end < 1 ? 1 : box.j.end},
                     {0, poisson->z_modes}};
    return (Box){box.band, range_overlap(box.j, (Range){0, grid->r.n}),
                 pass == PASS_LINES ? box.row : (Range){0, grid->z.n}};
}
