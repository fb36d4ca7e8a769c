/* The sum of the Green's function over all rings, in an order that the tiles do not change. */
#include <string.h>

#include "codelets/gravity/green_table.h"
#include "rings/solver/system.h"
#include "runtime/task.h"

/* One band of one ring, with the parts apart so that each lines up with a Weight. */
typedef struct {
    double real[BAND_ORDERS], imaginary[BAND_ORDERS];
} Modes;

/* A band's boundary has the rings beyond the outer side, then the lower, then the upper. */
static ptrdiff_t boundary_ring(const Grid *grid, Side side, int along) {
    return along + (side == SIDE_OUTER ? 0 : grid->z.n) + (side == SIDE_UPPER ? grid->r.n : 0);
}

static size_t boundary_rings(const Grid *grid) {
    return (size_t)boundary_ring(grid, SIDE_UPPER, grid->r.n);
}

Box green_boundary_of_band(const Green *green, int band) {
    return (Box){range_of_one(band), {0, 1}, {0, (int)boundary_rings(green->grid)}};
}

Box green_boundary_of_side(const Green *green, const Tile *tile, Side side) {
    const bool radial = side_is_radial(side);
    const int first = (int)boundary_ring(green->grid, side, radial ? tile->l0 : tile->j0);
    return (Box){
        {0, green->fourier->bands}, {0, 1}, {first, first + (radial ? tile->nz : tile->nr)}};
}

typedef struct {
    const Green *green;
    int band;
    const Supply *density;
} SumArgs;

/* Order nphi/2, which shares a pair with order 0, is left out: the grid cannot tell its phase. */
static void gather_masses(const SumArgs *args, void *const blocks[], Modes *masses) {
    const Grid *grid = args->green->grid;
    supply_gather(args->density, blocks,
                  (Box){range_of_one(args->band), {0, grid->r.n}, {0, grid->z.n}},
                  (double *)masses);
    for (int j = 0; j < grid->r.n; j++) {
        Modes *column = masses + (ptrdiff_t)j * grid->z.n;
        for (int l = 0; l < grid->z.n; l++) {
            const double volume = grid_volume(grid, j, l) / (grid->equatorial_symmetry ? 2 : 1);
            double pairs[BAND_ORDERS][2];
            memcpy(pairs, &column[l], sizeof pairs);
            for (int i = 0; i < BAND_ORDERS; i++) {
                column[l].real[i] = volume * pairs[i][0];
                column[l].imaginary[i] = volume * pairs[i][1];
            }
            if (args->band == 0)
                column[l].imaginary[0] = 0.0;
        }
    }
}

/* Adds weights[first] ... weights[end - 1], times the masses from `mass` on in steps of `step`. */
static void add_column(const Weight *weights, int first, int end, const Modes *mass, ptrdiff_t step,
                       Modes *restrict sum) {
    for (int i = first; i < end; i++) {
        const Modes *ring = mass + (i - first) * step;
#pragma omp simd
        for (int m = 0; m < BAND_ORDERS; m++) {
            sum->real[m] += weights[i].order[m] * ring->real[m];
            sum->imaginary[m] += weights[i].order[m] * ring->imaginary[m];
        }
    }
}

static int at_most(int a, int b) { return a < b ? a : b; }

/* From the rings at and above each l, those below it, and their mirror images. */
static void add_to_side(const Grid *grid, const Weight *weights, int count, const Modes *column,
                        Modes *sums) {
    const int nz = grid->z.n;
    for (int l = 0; l < nz; l++) {
        Modes *sum = sums + boundary_ring(grid, SIDE_OUTER, l);
        add_column(weights, 0, at_most(count, nz - l), column + l, 1, sum);
        if (l > 0)
            add_column(weights, 1, at_most(count, l + 1), column + l - 1, -1, sum);
        if (grid->equatorial_symmetry)
            add_column(weights, l + 1, at_most(count, l + 1 + nz), column, 1, sum);
    }
}

static void add_to_ends(const Grid *grid, const Weight *weights, int count, const Modes *column,
                        int j, Modes *sums) {
    add_column(weights, 0, count, column + grid->z.n - 1, -1,
               sums + boundary_ring(grid, SIDE_UPPER, j));
    if (!grid->equatorial_symmetry)
        add_column(weights, 0, count, column, 1, sums + boundary_ring(grid, SIDE_LOWER, j));
}

static void sum_cpu(void *const buffers[], const void *arguments) {
    const SumArgs *args = arguments;
    const Grid *grid = args->green->grid;
    const ptrdiff_t nz = grid->z.n;
    const size_t rings = boundary_rings(grid);
    Modes *sums = (Modes *)task_scratch((rings + (size_t)(grid->r.n * nz)) * BAND_WIDTH);
    Modes *masses = sums + rings;
    memset(sums, 0, rings * sizeof(Modes));
    gather_masses(args, buffers + 2, masses);

    const double reach = green_reach(args->green, args->band);
    const Weight *weights = buffers[1];
    for (int j = 0; j < grid->r.n; j++) {
        int count = green_side_weights(grid, reach, j);
        add_to_side(grid, weights, count, masses + j * nz, sums);
        weights += count;
        for (int other_j = 0; other_j <= j; other_j++, weights += count) {
            count = green_end_weights(grid, reach, j, other_j);
            add_to_ends(grid, weights, count, masses + other_j * nz, j, sums);
            if (other_j < j)
                add_to_ends(grid, weights, count, masses + j * nz, other_j, sums);
        }
    }

    double *boundary = buffers[0];
    for (size_t ring = 0; ring < rings; ring++)
        for (int i = 0; i < BAND_ORDERS; i++) {
            *boundary++ = sums[ring].real[i];
            *boundary++ = sums[ring].imaginary[i];
        }
}

typedef struct {
    const Green *green;
    Site site;
    Side side;
    const Supply *boundary;
} ValuesArgs;

/* A rim is one ring thick, so its rings lie evenly apart. */
static void values_cpu(void *const buffers[], const void *arguments) {
    const ValuesArgs *args = arguments;
    const Block rim = rim_block(scalar_block(args->site, NULL), args->side, buffers[0]);
    double *first = block_ring(rim, 0, 0);
    fourier_to_cells(args->green->fourier, args->boundary, buffers + 1,
                     green_boundary_of_side(args->green, args->site.tile, args->side), first,
                     block_ring(rim, 0, 1) - first);
}

static Codelet green_sum = {.name = "gravity_green", .cpu = sum_cpu, .priority = PRIORITY_URGENT};
static Codelet values = {
    .name = "gravity_boundary", .cpu = values_cpu, .priority = PRIORITY_URGENT};

void insert_green_sum(const Green *green, int band, Data *table, const Supply *density,
                      Data *boundary) {
    const SumArgs args = {green, band, density};
    INSERT_SUPPLIED(&green_sum, &args, density, WRITES(boundary), READS(table));
}

void insert_boundary_values(const Green *green, const Tile *tile, Side side, const Supply *boundary,
                            Data *rim) {
    const ValuesArgs args = {green, {green->fourier->model, tile}, side, boundary};
    INSERT_SUPPLIED(&values, &args, boundary, WRITES(rim));
}
