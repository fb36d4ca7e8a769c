#include "tasks/fields.h"

#include "codelets/eddington.h"
#include "tasks/step.h"

bool field_applies(const Simulation *sim, Field field) {
    const Model *model = &sim->model;
    switch (field) {
    case FIELD_RADIATION:
        return model->radiates;
    case FIELD_DONOR_FRACTION:
        return model->traces;
    case FIELD_POTENTIAL:
        return model->gravitates;
    case FIELD_EDDINGTON_RATIO:
        return model->radiates && model->gravitates;
    default:
        return true;
    }
}

/* Between steps the next state's block is free. */
void fields_prepare(Simulation *sim) {
    if (!field_applies(sim, FIELD_EDDINGTON_RATIO))
        return;
    submit_halos(sim, false);
    FOR_EACH_TILE (tile, sim)
        insert_eddington_ratio(tile, tile->next.conserved);
}

static double field_value(const Model *model, Field field, const double *cell) {
    if (field == FIELD_POTENTIAL || field == FIELD_EDDINGTON_RATIO)
        return *cell;
    const Primitive w = load_primitive(cell, model->pitch);
    switch (field) {
    case FIELD_PRESSURE:
        return gas_pressure(model->gas, w.density, w.heat);
    case FIELD_VELOCITY_R:
        return w.u_r;
    case FIELD_VELOCITY_PHI:
        return w.u_phi;
    case FIELD_VELOCITY_Z:
        return w.u_z;
    case FIELD_TEMPERATURE:
        return gas_temperature(model->radiation, w.density, w.heat);
    case FIELD_RADIATION:
        return cell[RADIATION_DENSITY * model->pitch];
    case FIELD_DONOR_FRACTION:
        return cell[model_fraction(model)];
    default:
        return w.density;
    }
}

void field_get(Simulation *sim, int tile, Field field, double *values) {
    const Site site = site_of(&sim->tiles[tile]);
    const TileData *source = &sim->tiles[tile];
    Data *data = source->primitive;
    Block (*shape)(Site, const void *) = primitive_block;
    if (field == FIELD_POTENTIAL) {
        data = source->now.potential;
        shape = potential_block;
    } else if (field == FIELD_EDDINGTON_RATIO) {
        data = source->next.conserved;
        shape = scalar_block;
    }
    const Block block = shape(site, data_read(data));
    for (int j = 0; j < site.tile->nr; j++)
        for (int l = 0; l < site.tile->nz; l++) {
            const double *ring = block_ring(block, j, l);
            for (int k = 0; k < sim->model.grid.nphi; k++)
                *values++ = field_value(&sim->model, field, ring + k);
        }
    data_release(data);
}

static void set_tile(TileData *tile, CellFunction *function, const void *context) {
    const Site site = site_of(tile);
    const Model *model = site.model;
    const Block block = primitive_block(site, data_modify(tile->primitive));
    for (int j = 0; j < site.tile->nr; j++)
        for (int l = 0; l < site.tile->nz; l++)
            for (int k = 0; k < model->grid.nphi; k++) {
                double given[INPUT_FIELDS] = {[FIELD_DONOR_FRACTION] =
                                                  default_donor_fraction(&model->grid, k)};
                function(context, &model->grid, site.tile->j0 + j, site.tile->l0 + l, k, given);
                const double density = given[FIELD_DENSITY];
                const Primitive w = {.density = density,
                                     .u_r = given[FIELD_VELOCITY_R],
                                     .u_phi = given[FIELD_VELOCITY_PHI],
                                     .u_z = given[FIELD_VELOCITY_Z],
                                     .heat = gas_heat(model->gas,
                                                      fmax(density, model->gas.density_floor),
                                                      given[FIELD_PRESSURE])};
                double *cell = block_ring(block, j, l) + k;
                store_primitive(cell, model->pitch, w);
                if (model->radiates)
                    cell[RADIATION_DENSITY * model->pitch] = given[FIELD_RADIATION];
                if (model->traces)
                    cell[model_fraction(model)] = given[FIELD_DONOR_FRACTION];
            }
    data_release(tile->primitive);
}

void fields_set_cells(Simulation *sim, CellFunction *function, const void *context) {
    for (int t = 0; t < sim->model.tiling.count; t++)
        if (simulation_owns(sim, t))
            set_tile(&sim->tiles[t], function, context);
}

typedef struct {
    const Tile *tile;
    double *const *values;
} Arrays;

static void look_up(const void *context, const Grid *grid, int j, int l, int k,
                    double values[INPUT_FIELDS]) {
    const Arrays *arrays = context;
    const size_t ring = ring_index(arrays->tile, j - arrays->tile->j0, l - arrays->tile->l0);
    for (Field field = 0; field < INPUT_FIELDS; field++)
        if (arrays->values[field])
            values[field] = arrays->values[field][ring * (size_t)grid->nphi + (size_t)k];
}

void fields_set(Simulation *sim, int tile, double *const values[INPUT_FIELDS]) {
    set_tile(&sim->tiles[tile], look_up, &(Arrays){sim->tiles[tile].tile, values});
}
