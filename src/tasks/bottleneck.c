#include "tasks/bottleneck.h"

#include "runtime/ranks.h"

/* The records keep only each ring's crossing rate, so the cells' are worked out again. */
static Bottleneck fastest_in_ring(const TileData *tile, int j, int l) {
    const Model *model = tile->model;
    const Grid *grid = &model->grid;
    Bottleneck fastest = {.j = tile->tile->j0 + j, .l = tile->tile->l0 + l};
    const double dr = grid->r.width[fastest.j], dz = grid->z.width[fastest.l];
    const double arc =
        grid->r.centre[fastest.j] * grid->dphi * grid_chunks(grid, fastest.j).narrowest;

    const double *ring =
        block_ring(primitive_block(site_of(tile), data_read(tile->primitive)), j, l);
    double peak = -1.0;
    for (int k = 0; k < grid->nphi; k++) {
        const Primitive w = load_primitive(ring + k, model->pitch);
        const double sound =
            sqrt(load_sound_squared(model->gas, model_radiates(model), ring + k, model->pitch));
        const double rate =
            (fabs(w.u_r) + sound) / dr + (fabs(w.u_phi) + sound) / arc + (fabs(w.u_z) + sound) / dz;
        if (rate > peak) {
            peak = rate;
            fastest.k = k;
            fastest.density = w.density;
            fastest.speed = hypot(hypot(w.u_r, w.u_phi), w.u_z);
            fastest.sound_speed = sound;
        }
    }
    data_release(tile->primitive);
    return fastest;
}

/* The tile's first ring with this crossing rate, or -1. */
static int ring_with_rate(const TileData *tile, double rate) {
    const Record *records = data_read(tile->now.records);
    int found = -1;
    for (int ring = 0; found < 0 && ring < (int)tile_rings(tile->tile); ring++)
        if (records[ring].crossing_rate == rate)
            found = ring;
    data_release(tile->now.records);
    return found;
}

Bottleneck bottleneck_find(Simulation *sim) {
    Bottleneck cell = {0};
    double finder = 0;
    FOR_EACH_TILE (tile, sim) {
        if (!simulation_owns(sim, tile->tile->index))
            continue;
        const int ring = ring_with_rate(tile, sim->clock.outlook.crossing_rate);
        if (ring >= 0) {
            cell = fastest_in_ring(tile, ring / tile->tile->nz, ring % tile->tile->nz);
            finder = ranks_me();
            break;
        }
    }
    ranks_max(&finder, 1);
    ranks_broadcast(&cell, sizeof cell, (int)finder);
    return cell;
}
