#include "codelets/reconstruct.h"

#include <string.h>

#include "codelets/hydro.h"
#include "physics/ppm.h"

enum { STENCIL = 5 };

Neighbourhood neighbourhood_of(Site site, void *const buffers[]) {
    Neighbourhood gas = {.model = site.model, .own = primitive_block(site, buffers[0])};
    for (Side side = 0; side < SIDES; side++)
        gas.halo[side] = halo_block(site, side, buffers[1 + side]);
    return gas;
}

const double *neighbourhood_ring(const Neighbourhood *gas, int j, int l) {
    if (j < 0)
        return block_ring(gas->halo[SIDE_INNER], j + HALO_DEPTH, l);
    if (j >= gas->own.nr)
        return block_ring(gas->halo[SIDE_OUTER], j - gas->own.nr, l);
    if (l < 0)
        return block_ring(gas->halo[SIDE_LOWER], j, l + HALO_DEPTH);
    if (l >= gas->own.nz)
        return block_ring(gas->halo[SIDE_UPPER], j, l - gas->own.nz);
    return block_ring(gas->own, j, l);
}

POINT void set_edges(const double *const q[STENCIL], ptrdiff_t i, double weight, double *lower,
                     double *upper) {
    const double mean = q[2][i];
    const EdgeSteps steps = ppm_steps(q[0][i], q[1][i], mean, q[3][i], q[4][i], weight);
    lower[i] = mean - steps.down;
    upper[i] = mean + steps.up;
}

/* E_R is smooth where the density need not be, so it is reconstructed per volume. But beside a
 * vacuum it goes with the mass: otherwise a star would leak it through faces that pass no gas. */
POINT void set_radiation_edges(const double *const q[STENCIL], ptrdiff_t i, int k, double weight,
                               double *lower, double *upper) {
    const double mean = q[2][i], per_mass = (1.0 - weight) * mean / q[2][k];
    const EdgeSteps steps = ppm_steps(q[0][i], q[1][i], mean, q[3][i], q[4][i], 1.0);
    lower[i] = weight * (mean - steps.down) + per_mass * lower[k];
    upper[i] = weight * (mean + steps.up) + per_mass * upper[k];
}

static void keep_flat(const double *ring, ptrdiff_t field, int n, double *lower, double *upper) {
    memcpy(lower + field, ring + field, (size_t)n * sizeof(double));
    memcpy(upper + field, ring + field, (size_t)n * sizeof(double));
}

void reconstruct_ring(const Neighbourhood *gas, Direction direction, int j, int l, double *lower,
                      double *upper, double *weight) {
    const ptrdiff_t pitch = gas->model->pitch;
    const int n = gas->model->grid.nphi;
    const double *q[STENCIL];
    for (int i = 0; i < STENCIL; i++) {
        const int away = i - STENCIL / 2;
        q[i] = neighbourhood_ring(gas, direction == ALONG_R ? j + away : j,
                                  direction == ALONG_Z ? l + away : l) +
               (direction == ALONG_PHI ? away : 0);
    }

#pragma omp simd
    for (int k = 0; k < n; k++) {
        weight[k] = vacuum_weight(q[1][k], q[2][k], q[3][k]);
        set_edges(q, k, 1.0, lower, upper);
    }
    for (int f = VELOCITY_R; f < EXCESS; f++) {
#pragma omp simd
        for (int k = 0; k < n; k++)
            set_edges(q, f * pitch + k, weight[k], lower, upper);
    }
    /* The excess only has to move with the gas, so first order will do. */
    keep_flat(q[2], EXCESS * pitch, n, lower, upper);

    if (model_radiates(gas->model)) {
#pragma omp simd
        for (int k = 0; k < n; k++)
            set_radiation_edges(q, RADIATION_DENSITY * pitch + k, k, weight[k], lower, upper);
        keep_flat(q[2], STIFFNESS * pitch, n, lower, upper);
    }
}

static void reconstruct_cpu(void *const buffers[], const void *args) {
    const Site site = *(const Site *)args;
    const Neighbourhood gas = neighbourhood_of(site, buffers);
    const Block edges = edges_block(site, buffers[NEIGHBOURHOOD_BUFFERS]);
    double *weight = task_scratch((size_t)edges.pitch);
    for (Direction direction = 0; direction < DIRECTIONS; direction++) {
        const int beyond_r = direction == ALONG_R, beyond_z = direction == ALONG_Z;
        for (int j = -beyond_r; j < site.tile->nr + beyond_r; j++)
            for (int l = -beyond_z; l < site.tile->nz + beyond_z; l++) {
                double *lower = stored_edges(edges, direction, j, l);
                reconstruct_ring(&gas, direction, j, l, lower, lower + gas.own.fields * edges.pitch,
                                 weight);
            }
    }
}

static Codelet reconstruct = {
    .name = "reconstruct", .cpu = reconstruct_cpu, .priority = PRIORITY_LOW};

void insert_reconstruct(const TileData *tile) {
    const Site site = site_of(tile);
    TASK_INSERT(&reconstruct, &site, READS_NEIGHBOURHOOD(tile), WRITES(tile->edges));
}
