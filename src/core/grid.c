#include "core/grid.h"

#include <math.h>
#include <stdlib.h>

#include "core/memory.h"

enum { FEWEST_CHUNKS = 4 };

static Axis axis_create(int n, double from, double to) {
    const Axis axis = {.n = n,
                       .centre = ALLOCATE(double, n + 2) + 1,
                       .width = ALLOCATE(double, n + 2) + 1,
                       .face = ALLOCATE(double, n + 2)};
    const double width = (to - from) / n;
    for (int i = -1; i <= n; i++) {
        axis.centre[i] = from + (i + 0.5) * width;
        axis.width[i] = width;
    }
    for (int i = 0; i < n; i++)
        axis.face[i] = from + i * width;
    axis.face[n] = to;
    axis.face[n + 1] = to + width;
    return axis;
}

static void axis_destroy(Axis *axis) {
    free(axis->centre - 1);
    free(axis->width - 1);
    free(axis->face);
}

/* An even number of chunks, whose sizes differ by at most one cell and mirror about phi = 0. */
static Chunks chunks_create(int nphi, double cells_per_dr) {
    const int wanted = (int)lround(fmin(cells_per_dr, nphi));
    if (wanted <= 1)
        return (Chunks){.count = nphi, .narrowest = 1};

    const int count = (int)fmax(FEWEST_CHUNKS, 2 * floor(0.5 * nphi / wanted));
    const Chunks chunks = {.count = count,
                           .narrowest = nphi / count,
                           .first = ALLOCATE(int, count + 1),
                           .of_cell = ALLOCATE(int, nphi),
                           .size = ALLOCATE(double, count + 2) + 1,
                           .offset = ALLOCATE(double, nphi)};
    for (int c = 0; c <= count / 2; c++) {
        chunks.first[c] = (int)lround((double)c * nphi / count);
        chunks.first[count - c] = nphi - chunks.first[c];
    }
    for (int c = 0; c < count; c++) {
        const int first = chunks.first[c], end = chunks.first[c + 1];
        chunks.size[c] = end - first;
        for (int k = first; k < end; k++) {
            chunks.of_cell[k] = c;
            chunks.offset[k] = k - 0.5 * (first + end - 1);
        }
    }
    chunks.size[-1] = chunks.size[count - 1];
    chunks.size[count] = chunks.size[0];
    return chunks;
}

static void chunks_destroy(Chunks *chunks) {
    if (!chunks->first)
        return;
    free(chunks->first);
    free(chunks->of_cell);
    free(chunks->size - 1);
    free(chunks->offset);
}

Grid grid_create(const Params *params) {
    const int nphi = params->grid.nphi;
    const Grid grid = {.r = axis_create(params->grid.nr, 0.0, params->grid.r_max),
                       .z = axis_create(params->grid.nz, params->grid.z_min, params->grid.z_max),
                       .nphi = nphi,
                       .dphi = 2.0 * M_PI / nphi,
                       .cos_phi = ALLOCATE(double, nphi),
                       .sin_phi = ALLOCATE(double, nphi),
                       .chunks = ALLOCATE(Chunks, params->grid.nr),
                       .equatorial_symmetry = params->grid.equatorial_symmetry};
    for (int k = 0; k < nphi; k++) {
        grid.cos_phi[k] = cos((k + 0.5) * grid.dphi);
        grid.sin_phi[k] = sin((k + 0.5) * grid.dphi);
    }
    for (int j = 0; j < grid.r.n; j++) {
        const double cells_per_dr = grid.r.width[j] / (grid.r.centre[j] * grid.dphi);
        grid.chunks[j] = chunks_create(nphi, params->grid.axis == AXIS_MERGE ? cells_per_dr : 1.0);
    }
    return grid;
}

void grid_destroy(Grid *grid) {
    for (int j = 0; j < grid->r.n; j++)
        chunks_destroy(&grid->chunks[j]);
    free(grid->chunks);
    free(grid->cos_phi);
    free(grid->sin_phi);
    axis_destroy(&grid->r);
    axis_destroy(&grid->z);
}
