/* Initial gas from an HDF5 file laid out like a snapshot. The grid comes from the config. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "io/consensus.h"
#include "io/gdf.h"
#include "problems/problem.h"
#include "runtime/ranks.h"

/* A missing velocity is zero, and missing radiation is at the temperature of the gas. */
static bool is_required(Field field) { return field == FIELD_DENSITY || field == FIELD_PRESSURE; }
static bool is_signed(Field field) { return !is_required(field) && field != FIELD_RADIATION; }

static bool check_dataset(const H5File *file, const Params *params, Field field, bool *present,
                          Error *error) {
    const char *path = file->path.text, *name = gdf_field_name(field);
    const Path dataset = gdf_dataset(field);
    Shape shape;
    bool holds_numbers;
    *present = h5_find_dataset(file, dataset.text, &shape, &holds_numbers);
    if (!*present)
        return !is_required(field) || error_set(error, "%s has no dataset %s", path, dataset.text);
    if (!holds_numbers)
        return error_set(error, "%s: %s does not hold real numbers", path, name);

    const Shape wanted = gdf_shape(params);
    const int nr = params->grid.nr, nz = params->grid.nz, nphi = params->grid.nphi;
    if (shape.rank != wanted.rank)
        return error_set(error,
                         "%s: %s is %d-dimensional, but the grid's shape (nr, nz, nphi) is "
                         "(%d, %d, %d)",
                         path, name, shape.rank, nr, nz, nphi);
    if (memcmp(shape.size, wanted.size, sizeof shape.size) != 0)
        return error_set(error,
                         "%s: %s has shape (%ld, %ld, %ld), but the grid's (nr, nz, nphi) is "
                         "(%d, %d, %d)",
                         path, name, (long)shape.size[0], (long)shape.size[1], (long)shape.size[2],
                         nr, nz, nphi);
    return true;
}

/* On success the file is left open. */
static bool open_checked(H5File *file, const Params *params, bool present[INPUT_FIELDS],
                         Error *error) {
    if (!h5_open_to_read(file, params->problem.file, error))
        return false;
    for (Field field = 0; field < INPUT_FIELDS; field++) {
        if (!check_dataset(file, params, field, &present[field], error)) {
            h5_close(file);
            return false;
        }
    }
    return true;
}

static bool check(const Params *params, Error *error) {
    H5File file;
    bool present[INPUT_FIELDS];
    if (!open_checked(&file, params, present, error))
        return false;
    h5_close(&file);
    return true;
}

static size_t cells_in(Slab slab) {
    return slab.shape.size[0] * slab.shape.size[1] * slab.shape.size[2];
}

static bool read_field(const H5File *file, Field field, Slab slab, double *values, Error *error) {
    const Path dataset = gdf_dataset(field);
    if (!h5_read_slab(file, dataset.text, slab, values, error))
        return false;
    const size_t nz = slab.shape.size[1], nphi = slab.shape.size[2];
    for (size_t i = 0; i < cells_in(slab); i++) {
        if (isfinite(values[i]) && (values[i] >= 0 || is_signed(field)))
            continue;
        const size_t j = slab.start[0] + i / nphi / nz, l = slab.start[1] + i / nphi % nz;
        return error_set(
            error, "%s: %s is %s (%g) in cell (%zu, %zu, %zu), counted along R, z, phi",
            file->path.text, gdf_field_name(field), isfinite(values[i]) ? "negative" : "not finite",
            values[i], j, l, i % nphi);
    }
    return true;
}

static bool read_own_tiles(Simulation *sim, double *max_density, Error *error) {
    H5File file;
    bool present[INPUT_FIELDS];
    if (!open_checked(&file, &sim->model.params, present, error))
        return false;
    if (present[FIELD_RADIATION])
        sim->initial_radiation = RADIATION_GIVEN;
    double *values[INPUT_FIELDS];
    for (Field field = 0; field < INPUT_FIELDS; field++)
        values[field] = gdf_allocate_slab(sim);

    bool ok = true;
    for (int tile = 0; ok && tile < sim->model.tiling.count; tile++) {
        if (!simulation_owns(sim, tile))
            continue;
        const Slab slab = gdf_slab(sim, tile);
        for (Field field = 0; ok && field < INPUT_FIELDS; field++)
            ok = !present[field] || read_field(&file, field, slab, values[field], error);
        if (!ok)
            break;
        for (size_t i = 0; i < cells_in(slab); i++)
            *max_density = fmax(*max_density, values[FIELD_DENSITY][i]);
        fields_set(sim, tile, values);
    }

    for (Field field = 0; field < INPUT_FIELDS; field++)
        free(values[field]);
    h5_close(&file);
    return ok;
}

static bool set_up(Simulation *sim, Equilibrium *equilibrium, Error *error) {
    const Params *params = &sim->model.params;
    *equilibrium = (Equilibrium){.star_count = 0};
    double max_density = 0;
    if (!consensus_ok(read_own_tiles(sim, &max_density, error), error))
        return false;
    ranks_max(&max_density, 1);
    if (max_density <= params->gas.density_floor)
        return error_set(error,
                         "%s holds no gas: its largest density, %g, is not above "
                         "gas.density_floor = %g",
                         params->problem.file, max_density, params->gas.density_floor);
    return true;
}

const Problem problem_file = {.check = check, .set_up = set_up};
