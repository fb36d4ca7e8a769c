/* Ghost rings: from the neighbouring tile, across the axis, or by the boundary condition. */
#include <string.h>

#include "codelets/hydro.h"
#include "runtime/task.h"

typedef enum { FROM_NEIGHBOUR, ACROSS_AXIS, MIRRORED, REPEATED } Filling;

typedef struct {
    Site site;
    const Tile *source;
    Side side;
    Filling filling;
} HaloArgs;

/* Which of the source's n rings gives ghost g. Ghosts, like rings, count towards larger R or z. */
static int source_ring(Filling filling, bool far, int n, int g) {
    if (filling == FROM_NEIGHBOUR)
        return far ? g : n - HALO_DEPTH + g;
    if (filling == REPEATED)
        return far ? n - 1 : 0;
    return (far ? n : HALO_DEPTH) - 1 - g;
}

static void scale(double *field, int n, double factor) {
#pragma omp simd
    for (int k = 0; k < n; k++)
        field[k] *= factor;
}

static void fill_ring(const HaloArgs *args, double source_r, const double *source, double *ghost) {
    const ptrdiff_t pitch = args->site.model->pitch;
    const int n = args->site.model->grid.nphi, fields = args->site.model->primitive_fields;
    if (args->filling == ACROSS_AXIS) {
        const size_t half = (size_t)n / 2;
        for (int f = 0; f < fields; f++) {
            memcpy(ghost + f * pitch, source + f * pitch + half, half * sizeof(double));
            memcpy(ghost + f * pitch + half, source + f * pitch, half * sizeof(double));
        }
        scale(ghost + VELOCITY_R * pitch, n, -1.0);
        scale(ghost + VELOCITY_PHI * pitch, n, -1.0);
        return;
    }
    memcpy(ghost, source, (size_t)((fields - 1) * pitch + n) * sizeof(double));
    if (args->filling == MIRRORED)
        scale(ghost + (side_is_radial(args->side) ? VELOCITY_R : VELOCITY_Z) * pitch, n, -1.0);
    /* A mirrored angular velocity is the same condition in every rotating frame. */
    const Axis *r = &args->site.model->grid.r;
    if (args->filling == MIRRORED && args->side == SIDE_OUTER)
        scale(ghost + VELOCITY_PHI * pitch, n, 2.0 * r->face[r->n] / source_r - 1.0);
}

static void halo_cpu(void *const buffers[], const void *arguments) {
    const HaloArgs *args = arguments;
    const Block source = primitive_block((Site){args->site.model, args->source}, buffers[0]);
    const Block halo = halo_block(args->site, args->side, buffers[1]);
    const bool radial = side_is_radial(args->side), far = side_is_far(args->side);
    for (int j = 0; j < halo.nr; j++)
        for (int l = 0; l < halo.nz; l++) {
            const int from_j = radial ? source_ring(args->filling, far, source.nr, j) : j;
            const int from_l = radial ? l : source_ring(args->filling, far, source.nz, l);
            fill_ring(args, args->site.model->grid.r.centre[args->source->j0 + from_j],
                      block_ring(source, from_j, from_l), block_ring(halo, j, l));
        }
}

static Codelet halo = {.name = "halo", .cpu = halo_cpu, .priority = PRIORITY_URGENT};

static Filling filling_of(const TileData *tile, Side side) {
    if (tile->tile->neighbour[side] != NO_NEIGHBOUR)
        return FROM_NEIGHBOUR;
    if (side == SIDE_INNER)
        return ACROSS_AXIS;
    return model_has_wall(tile->model, side) ? MIRRORED : REPEATED;
}

void insert_halo(const TileData *tile, Side side, const TileData *source) {
    const HaloArgs args = {site_of(tile), source->tile, side, filling_of(tile, side)};
    TASK_INSERT(&halo, &args, READS(source->primitive), WRITES(tile->halo[side]));
}
