#include "io/snapshot.h"

#include <stdlib.h>

#include "io/gdf.h"
#include "io/xdmf.h"
#include "runtime/ranks.h"

static void write_own_tiles(const H5File *file, Simulation *sim) {
    double *values = gdf_allocate_slab(sim);
    for (Field field = 0; field < FIELDS; field++) {
        if (!field_applies(sim, field))
            continue;
        const Path dataset = gdf_dataset(field);
        for (int tile = 0; tile < sim->model.tiling.count; tile++) {
            if (!simulation_owns(sim, tile))
                continue;
            field_get(sim, tile, field, values);
            h5_write_slab(file, dataset.text, gdf_slab(sim, tile), values);
        }
    }
    free(values);
}

/* The root lays the file out alone, so its bytes cannot depend on the number of ranks. */
static void write_snapshot(Simulation *sim, int number) {
    const Path path = path_format("%s/" SNAPSHOT_FILE, sim->model.params.output.dir, number);
    const Path draft = path_draft(&path);
    if (ranks_is_root()) {
        H5File empty = h5_create(&draft);
        gdf_lay_out(&empty, sim);
        h5_close(&empty);
    }
    ranks_barrier();
    H5File file = h5_open_together(&draft);
    write_own_tiles(&file, sim);
    h5_close(&file);
    ranks_barrier();
    if (ranks_is_root())
        path_publish(&path);
}

static void remember(Snapshots *snapshots, const Clock *clock) {
    double *times = realloc(snapshots->times, ((size_t)snapshots->count + 1) * sizeof *times);
    if (!times)
        fail("out of memory: cannot list %d snapshots", snapshots->count + 1);
    times[snapshots->count++] = clock->time;
    snapshots->times = times;
    snapshots->last_step = clock->step;
}

void snapshots_add(Snapshots *snapshots, Simulation *sim) {
    if (snapshots->count > 0 && snapshots->last_step == sim->clock.step)
        return;
    write_snapshot(sim, snapshots->count);
    remember(snapshots, &sim->clock);
    if (ranks_is_root()) {
        if (snapshots->count == 1)
            xdmf_write_nodes(sim);
        xdmf_write(sim, snapshots->times, snapshots->count);
    }
    ranks_barrier();
}

void snapshots_destroy(Snapshots *snapshots) {
    free(snapshots->times);
    *snapshots = (Snapshots){0};
}
