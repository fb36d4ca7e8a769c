#include "grid/tiling.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/memory.h"
#include "grid/span.h"

enum {
    TILES_PER_WORKER = 4,    /* enough to even out the load */
    SMALL_TILE_CELLS = 8192, /* below this a task costs more to manage than to run */
    SMALL_CACHE_KIB = 512    /* tiles that fit less than this lose more in halos than they gain */
};

static int ceiling_ratio(int a, int b) { return a / b + (a % b != 0); }

static int tiles_along(int rings, int wanted_size) {
    const int wanted = ceiling_ratio(rings, wanted_size), most = rings / HALO_DEPTH;
    return wanted < most ? wanted : most;
}

/* Tasks walk a tile in strips that fit the cache, so a tile may be far larger, and then has less
 * halo. One field of it is allowed twice the cache. */
static double large_tile_cells(const Params *params) {
    return 2.0 * 1024.0 * fmax(params->tasks.cache_kib, SMALL_CACHE_KIB) / sizeof(double);
}

/* A launch covers one tile, so a device gets as few as its working space allows. */
static double tiles_for_devices(const Params *params, int devices) {
    const double rings = (span_nr(params) + 1.0) * (span_nz(params) + 1.0);
    return devices * ceil(rings / devices / params->device_plan.most_rings);
}

static double tiles_wanted(const Params *params, int ranks, int workers) {
    const double cells = (double)span_nr(params) * span_nz(params) * params->grid.nphi;
    if (params->device_plan.devices > 0)
        return tiles_for_devices(params, ranks * params->device_plan.devices);
    const double for_balance = fmin(TILES_PER_WORKER * workers, cells / ranks / SMALL_TILE_CELLS);
    const double for_size = cells / ranks / large_tile_cells(params);
    return ranks * ceil(fmax(for_balance, for_size));
}

static void set_counts(const Params *params, int along_r, int along_z, Tiling *tiling) {
    *tiling = (Tiling){.count_r = along_r,
                       .count_z = along_z,
                       .count = along_r * along_z,
                       .tile_r = ceiling_ratio(span_nr(params), along_r),
                       .tile_z = ceiling_ratio(span_nz(params), along_z)};
}

/* Split whichever free direction has the longer tiles: square tiles have the smallest halos. */
static void choose_counts(const Params *params, double wanted, Tiling *tiling) {
    const int nr = span_nr(params), nz = span_nz(params);
    const int size_r = params->tasks.tile_r, size_z = params->tasks.tile_z;
    int along_r = size_r > 0 ? tiles_along(nr, size_r) : 1;
    int along_z = size_z > 0 ? tiles_along(nz, size_z) : 1;
    while ((double)along_r * along_z < wanted) {
        const bool can_split_r = size_r == 0 && along_r < nr / HALO_DEPTH;
        const bool can_split_z = size_z == 0 && along_z < nz / HALO_DEPTH;
        if (can_split_r && (!can_split_z || (long)nr * along_z >= (long)nz * along_r))
            along_r++;
        else if (can_split_z)
            along_z++;
        else
            break;
    }
    if ((double)along_r * along_z > 1e8)
        fail_together(STATUS_BAD_INPUT, "the grid would need %d x %d tiles, which is too many",
                      along_r, along_z);
    set_counts(params, along_r, along_z, tiling);
}

Tile tile_at(int nr, int nz, int count_r, int count_z, int index) {
    const int a = index / count_z, b = index % count_z;
    Tile tile = {.j0 = even_split(nr, count_r, a),
                 .l0 = even_split(nz, count_z, b),
                 .index = index,
                 .anchor = index};
    tile.nr = even_split(nr, count_r, a + 1) - tile.j0;
    tile.nz = even_split(nz, count_z, b + 1) - tile.l0;
    tile.neighbour[SIDE_INNER] = a > 0 ? index - count_z : NO_NEIGHBOUR;
    tile.neighbour[SIDE_OUTER] = a < count_r - 1 ? index + count_z : NO_NEIGHBOUR;
    tile.neighbour[SIDE_LOWER] = b > 0 ? index - 1 : NO_NEIGHBOUR;
    tile.neighbour[SIDE_UPPER] = b < count_z - 1 ? index + 1 : NO_NEIGHBOUR;
    return tile;
}

/* The number of ranks along z that leaves the shortest borders between them. */
static int ranks_along_z(int nr, int nz, int ranks, int most) {
    int best = 1;
    for (int along = 2; along <= ranks && along <= most; along++)
        if (ranks % along == 0 && (long)nr * along + (long)nz * (ranks / along) <
                                      (long)nr * best + (long)nz * (ranks / best))
            best = along;
    return best;
}

/* With few tiles to a worker, one more or less is a large share of a rank's time, and a ragged slab
 * has more partners. So every rank gets a like block of them, the same number for each worker. */
static void even_out_ranks(const Params *params, int ranks, int workers, Tiling *tiling) {
    const int nr = span_nr(params), nz = span_nz(params), most_z = nz / HALO_DEPTH;
    const double wanted = tiles_wanted(params, ranks, workers) / ranks;
    if (params->tasks.tile_r > 0 || params->tasks.tile_z > 0 || wanted > TILES_PER_WORKER * workers)
        return;
    const int each = wanted > workers ? (int)wanted / workers * workers : (int)wanted;
    const int ranks_z = ranks_along_z(nr, nz, ranks, most_z), ranks_r = ranks / ranks_z;
    const int each_z = ranks_along_z(nr / ranks_r, nz / ranks_z, each, most_z / ranks_z);
    if (ranks_r * (each / each_z) <= nr / HALO_DEPTH)
        set_counts(params, ranks_r * (each / each_z), ranks_z * each_z, tiling);
}

/* Each slab takes a run of tiles, outwards in R, and deals it to its ranks upwards in z. */
static void deal_tiles(const Tiling *tiling) {
    for (int first = 0, end = 0; first < tiling->count; first = end) {
        const int slab = even_split(tiling->ranks_r, tiling->count, first);
        while (end < tiling->count && even_split(tiling->ranks_r, tiling->count, end) == slab)
            end++;
        int dealt = 0;
        for (int b = 0; b < tiling->count_z; b++)
            for (int t = first - first % tiling->count_z + b; t < end; t += tiling->count_z)
                if (t >= first)
                    tiling->tiles[t].rank =
                        slab * tiling->ranks_z + even_split(tiling->ranks_z, end - first, dealt++);
    }
}

void tiling_seat_devices(const Tiling *tiling, int devices, int for_cores) {
    int *owned = ALLOCATE(int, 2 * tiling->ranks), *seated = owned + tiling->ranks;
    for (int t = 0; t < tiling->count; t++)
        owned[tiling->tiles[t].rank]++;
    for (Tile *tile = tiling->tiles; tile < tiling->tiles + tiling->count; tile++) {
        const int own = owned[tile->rank], order = seated[tile->rank]++;
        const int for_devices = own - for_cores > devices ? own - for_cores : devices;
        tile->device = devices == 0          ? order
                       : order < for_devices ? even_split(devices, for_devices, order)
                                             : ON_CORES;
    }
    free(owned);
}

Tiling tiling_with_counts(const Params *params, int ranks, int workers, int along_r, int along_z) {
    Tiling tiling;
    set_counts(params, along_r, along_z, &tiling);
    tiling.tiles = ALLOCATE(Tile, tiling.count);
    const int nr = span_nr(params), nz = span_nz(params);
    const bool periodic = params->boundary.z_lower == BOUNDARY_PERIODIC;
    for (int t = 0; t < tiling.count; t++) {
        Tile *tile = &tiling.tiles[t];
        *tile = tile_at(nr, nz, along_r, along_z, t);
        if (periodic && tile->neighbour[SIDE_LOWER] == NO_NEIGHBOUR)
            tile->neighbour[SIDE_LOWER] = t + along_z - 1;
        if (periodic && tile->neighbour[SIDE_UPPER] == NO_NEIGHBOUR)
            tile->neighbour[SIDE_UPPER] = t - along_z + 1;
    }
    tiling.ranks = ranks;
    tiling.workers = workers;
    tiling.ranks_z = ranks_along_z(nr, nz, ranks, along_z);
    tiling.ranks_r = ranks / tiling.ranks_z;
    deal_tiles(&tiling);
    tiling_seat_devices(&tiling, params->device_plan.devices, 0);
    return tiling;
}

void tiling_set_cuts(Tiling *tiling, bool along_r, const int cuts[]) {
    int *largest = along_r ? &tiling->tile_r : &tiling->tile_z;
    *largest = 0;
    for (int t = 0; t < tiling->count; t++) {
        Tile *tile = &tiling->tiles[t];
        const int *cut = &cuts[along_r ? t / tiling->count_z : t % tiling->count_z];
        const int size = cut[1] - cut[0];
        *(along_r ? &tile->j0 : &tile->l0) = cut[0];
        *(along_r ? &tile->nr : &tile->nz) = size;
        *largest = size > *largest ? size : *largest;
    }
}

bool tiling_has_room_for_cores(const Params *params, int ranks) {
    return span_nr(params) / ranks >= 2 * HALO_DEPTH;
}

static int at_most(int count, int most) { return count < most ? count : most; }

/* In each slab along R the devices have the inner columns of tiles, and the cores the outer ones,
 * with a tile for each worker if there is room. `alone` is the devices' tiling without them. */
static Tiling shared_with_cores(const Params *params, int ranks, int workers, const Tiling *alone) {
    const int nr = span_nr(params), along_z = alone->count_z;
    if (!tiling_has_room_for_cores(params, ranks))
        fail_together(STATUS_BAD_INPUT,
                      "tasks.core_share = %g needs at least %d rings in R for each rank, but the "
                      "grid has %d in all",
                      params->tasks.core_share, 2 * HALO_DEPTH, nr);
    const int ranks_z = ranks_along_z(nr, span_nz(params), ranks, along_z), slabs = ranks / ranks_z;
    const int rings = nr / slabs, size = params->tasks.tile_r > 0 ? params->tasks.tile_r : nr;
    const int of_cores =
        at_most((int)fmax(round(params->tasks.core_share * rings), HALO_DEPTH), rings - HALO_DEPTH);
    const int for_size = ceiling_ratio(ceiling_ratio(nr, slabs) - of_cores, size),
              inner = at_most(params->tasks.tile_r > 0 ? for_size
                                                       : ceiling_ratio(alone->count_r, slabs),
                              (rings - of_cores) / HALO_DEPTH),
              outer = at_most((int)fmax(ceiling_ratio(workers * ranks_z, along_z),
                                        ceiling_ratio(of_cores, size)),
                              of_cores / HALO_DEPTH);
    Tiling tiling = tiling_with_counts(params, ranks, workers, slabs * (inner + outer), along_z);
    int *cuts = ALLOCATE(int, tiling.count_r + 1), *cut = cuts, *seated = ALLOCATE(int, ranks);
    for (int slab = 0; slab < slabs; slab++) {
        const int first = even_split(nr, slabs, slab),
                  border = even_split(nr, slabs, slab + 1) - of_cores;
        for (int column = 0; column < inner; column++)
            *cut++ = first + even_split(border - first, inner, column);
        for (int column = 0; column < outer; column++)
            *cut++ = border + even_split(of_cores, outer, column);
    }
    *cut = nr;
    tiling_set_cuts(&tiling, true, cuts);
    for (Tile *tile = tiling.tiles; tile < tiling.tiles + tiling.count; tile++) {
        const int column = tile->index / along_z;
        tile->rank = column / (inner + outer) * ranks_z +
                     even_split(ranks_z, along_z, tile->index % along_z);
        tile->device = column % (inner + outer) < inner ? seated[tile->rank]++ : ON_CORES;
    }
    free(seated);
    free(cuts);
    return tiling;
}

Tiling tiling_create(const Params *params, int ranks, int workers) {
    const int for_ranks = params->tasks.tiles_for_ranks > 0 ? params->tasks.tiles_for_ranks : ranks;
    const int for_workers =
        params->tasks.tiles_for_cpus > 0 ? params->tasks.tiles_for_cpus : workers;
    Tiling tiling;
    const double wanted = tiles_wanted(params, for_ranks, for_workers);
    choose_counts(params, wanted, &tiling);
    if (params->device_plan.devices > 0) /* one more tile might double a device's work */
        even_out_ranks(params, for_ranks, (int)(wanted / for_ranks), &tiling);
    else if (for_ranks > 1)
        even_out_ranks(params, for_ranks, for_workers, &tiling);
    const double share = params->tasks.core_share;
    if (params->device_plan.devices > 0 && isfinite(share) && share > 0.0)
        return shared_with_cores(params, ranks, workers, &tiling);
    return tiling_with_counts(params, ranks, workers, tiling.count_r, tiling.count_z);
}

Tiling tiling_copy(const Tiling *tiling) {
    Tiling copy = *tiling;
    copy.tiles =
        memcpy(ALLOCATE(Tile, copy.count), tiling->tiles, (size_t)copy.count * sizeof(Tile));
    for (int t = 0; t < copy.count; t++)
        memset(copy.tiles[t].lent, 0, sizeof copy.tiles[t].lent);
    return copy;
}

void tiling_lend_rings(const Tiling *tiling) {
    for (Tile *tile = tiling->tiles; tile < tiling->tiles + tiling->count; tile++)
        for (Side side = 0; side < SIDES; side++) {
            const int next = tile->neighbour[side];
            if (next != NO_NEIGHBOUR && tiling->tiles[next].rank == tile->rank)
                tile->lent[side] =
                    side_is_radial(side) ? tiling->tiles[next].nr : tiling->tiles[next].nz;
        }
}

void tiling_destroy(Tiling *tiling) { free(tiling->tiles); }
