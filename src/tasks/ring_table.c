#include "tasks/ring_table.h"

#include <stdlib.h>
#include <string.h>

#include "codelets/fold.h"
#include "core/memory.h"
#include "runtime/lend.h"
#include "runtime/ranks.h"

static size_t grid_rings(const Grid *grid) { return (size_t)grid->r.n * (size_t)grid->z.n; }

Data **ring_table_create(const Simulation *sim, const char *name, size_t stride) {
    Data **per_ring = ALLOCATE(Data *, sim->model.tiling.count);
    for (int t = 0; t < sim->model.tiling.count; t++)
        per_ring[t] = per_ring_create(site_of(&sim->tiles[t]), name, stride * sizeof(double));
    return per_ring;
}

double *ring_table_gather(Simulation *sim, Data *const per_ring[], size_t stride, size_t count) {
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

/* A rank's part of a column is its tiles' rings, end to end. */
static size_t own_rings(const Simulation *sim) {
    size_t rings = 0;
    FOR_EACH_TILE (tile, sim)
        rings += simulation_owns(sim, tile->tile->index) ? tile_rings(tile->tile) : 0;
    return rings;
}

static double *own_parts(Simulation *sim, Data *const per_ring[], size_t stride, size_t count) {
    const size_t length = own_rings(sim);
    double *parts = memory_reserve(count * length, sizeof(double)), *next = parts;
    FOR_EACH_TILE (tile, sim) {
        if (!simulation_owns(sim, tile->tile->index))
            continue;
        const double *rows = data_read(per_ring[tile->tile->index]);
        for (size_t ring = 0; ring < tile_rings(tile->tile); ring++, next++)
            for (size_t column = 0; column < count; column++)
                next[column * length] = rows[ring * stride + column];
        data_release(per_ring[tile->tile->index]);
    }
    return parts;
}

/* The columns that this rank adds up, as [rank][column][that rank's part]. */
typedef struct {
    size_t first, count;
    double *values;
    size_t *length; /* [rank] of its part */
    size_t *start;  /* [tile] in the first column */
} Columns;

static size_t first_column(size_t count, int rank) {
    return (size_t)even_split((int)count, ranks_count(), rank);
}

static void lay_out(const Tiling *tiling, Columns *columns) {
    columns->start = ALLOCATE(size_t, tiling->count);
    for (const Tile *tile = tiling->tiles; tile < tiling->tiles + tiling->count; tile++) {
        columns->start[tile->index] = columns->length[tile->rank];
        columns->length[tile->rank] += tile_rings(tile);
    }
    size_t *before = ALLOCATE(size_t, ranks_count());
    for (int rank = 1; rank < ranks_count(); rank++)
        before[rank] = before[rank - 1] + columns->count * columns->length[rank - 1];
    for (int t = 0; t < tiling->count; t++)
        columns->start[t] += before[tiling->tiles[t].rank];
    free(before);
}

/* Takes `parts`, of all `count` columns. */
static Columns deal_columns(const Simulation *sim, double *parts, size_t count) {
    const int ranks = ranks_count();
    const size_t first = first_column(count, ranks_me()), length = own_rings(sim);
    Columns columns = {first, first_column(count, ranks_me() + 1) - first, parts,
                       ALLOCATE(size_t, ranks)};
    if (columns.count > 0)
        lay_out(&sim->model.tiling, &columns);
    if (ranks == 1)
        return columns;
    size_t *sent = ALLOCATE(size_t, 2 * ranks), *received = sent + ranks;
    for (int rank = 0; rank < ranks; rank++) {
        sent[rank] = (first_column(count, rank + 1) - first_column(count, rank)) * length;
        received[rank] = columns.count * columns.length[rank];
    }
    columns.values = memory_reserve(columns.count * grid_rings(&sim->model.grid), sizeof(double));
    ranks_exchange(parts, sent, columns.values, received);
    free(sent);
    free(parts);
    return columns;
}

typedef struct {
    double sum, peak;
} Reduced;

/* Outwards in R, and at each radius upwards in z. */
static Reduced reduce_column(const Tiling *tiling, const Columns *columns, size_t column) {
    long double sum = 0.0;
    double peak = -INFINITY;
    for (int lowest = 0; lowest < tiling->count; lowest += tiling->count_z)
        for (int j = 0; j < tiling->tiles[lowest].nr; j++)
            for (int t = lowest; t < lowest + tiling->count_z; t++) {
                const Tile *tile = &tiling->tiles[t];
                const double *values = columns->values + columns->start[t] +
                                       column * columns->length[tile->rank] +
                                       ring_index(tile, j, 0);
                for (int l = 0; l < tile->nz; l++) {
                    sum += values[l];
                    peak = values[l] > peak ? values[l] : peak;
                }
            }
    return (Reduced){(double)sum, peak};
}

void ring_table_reduce(Simulation *sim, Data *const per_ring[], size_t stride, size_t count,
                       double sums[], double peaks[]) {
    const Columns columns = deal_columns(sim, own_parts(sim, per_ring, stride, count), count);
    Reduced *reduced = ALLOCATE(Reduced, count);
    for (size_t i = 0; i < columns.count; i++)
        reduced[columns.first + i] = reduce_column(&sim->model.tiling, &columns, i);
    ranks_sum((double *)reduced, 2 * count);
    for (size_t i = 0; i < count && sums; i++)
        sums[i] = reduced[i].sum;
    for (size_t i = 0; i < count && peaks; i++)
        peaks[i] = reduced[i].peak;
    free(reduced);
    free(columns.values);
    free(columns.length);
    free(columns.start);
}

/* Adds this rank's tiles' part of some columns. */
static void fold_columns(Simulation *sim, Data *const per_ring[], size_t stride, size_t first,
                         size_t count, double sums[], double peaks[]) {
    FOR_EACH_TILE (tile, sim)
        insert_fold(tile, per_ring[tile->tile->index], stride, first, count);
    FOR_EACH_TILE (tile, sim) {
        if (!simulation_owns(sim, tile->tile->index))
            continue;
        const Folded *row = data_read(tile->folded);
        for (size_t i = 0; i < count; i++) {
            sums[first + i] += row[i].sum;
            if (peaks)
                peaks[first + i] = fmax(peaks[first + i], row[i].peak);
        }
        data_release(tile->folded);
    }
}

void ring_table_fold(Simulation *sim, Data *const per_ring[], size_t stride, size_t count,
                     double sums[], double peaks[]) {
    if (!sim->tiles->folded) {
        ring_table_reduce(sim, per_ring, stride, count, sums, peaks);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        sums[i] = 0.0;
        if (peaks)
            peaks[i] = -INFINITY;
    }
    for (size_t first = 0; first < count; first += FOLD_COLUMNS)
        fold_columns(sim, per_ring, stride, first,
                     count - first < FOLD_COLUMNS ? count - first : FOLD_COLUMNS, sums, peaks);
    ranks_sum(sums, count);
    if (peaks)
        ranks_max(peaks, count);
}
