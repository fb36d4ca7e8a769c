#include "tasks/gravity.h"

#include <stdlib.h>

#include "codelets/poisson.h"
#include "core/memory.h"
#include "runtime/runtime.h"

struct Gravity {
    Poisson poisson;
    Data **pivots;    /* [band] */
    Data **density;   /* [tile][band], on the tile's rank */
    Data **potential; /* [tile][band], on the band's rank */
    Data *
        *copies; /* [tile] of the density, if there are devices: the transforms run on processors */
    bool factored;
};

Gravity *gravity_create(const Model *model, int ranks) {
    Gravity *gravity = ALLOCATE(Gravity, 1);
    gravity->poisson = poisson_create(model);
    const int bands = gravity->poisson.bands;
    const size_t pieces = (size_t)model->tiling.count * (size_t)bands;
    gravity->pivots = ALLOCATE(Data *, bands);
    gravity->density = ALLOCATE(Data *, pieces);
    gravity->potential = ALLOCATE(Data *, pieces);
    gravity->copies = ALLOCATE(Data *, model->tiling.count);
    for (int t = 0; t < model->tiling.count && runtime_has_devices(); t++) {
        const Site site = {model, &model->tiling.tiles[t]};
        gravity->copies[t] = block_create(site, "density", scalar_block(site, NULL));
    }
    for (int band = 0; band < bands; band++) {
        const int rank = even_split(ranks, bands, band);
        gravity->pivots[band] = data_label(
            data_create(pivot_doubles(&gravity->poisson) * sizeof(double), rank), "pivots", band);
        for (ptrdiff_t t = 0; t < model->tiling.count; t++) {
            const Tile *tile = &model->tiling.tiles[t];
            gravity->density[t * bands + band] =
                data_label(data_create(piece_bytes(tile, 0), tile->rank), "density_modes", (int)t);
            gravity->potential[t * bands + band] =
                data_label(data_create(piece_bytes(tile, 1), rank), "potential_modes", band);
        }
    }
    return gravity;
}

void gravity_destroy(Gravity *gravity) {
    poisson_destroy(&gravity->poisson);
    free(gravity->pivots);
    free(gravity->copies);
    free(gravity->density);
    free(gravity->potential);
    free(gravity);
}

void submit_gravity(Simulation *sim, GravityOf gas) {
    Gravity *gravity = sim->gravity;
    if (!gravity)
        return;
    const Poisson *poisson = &gravity->poisson;
    const int tiles = sim->model.tiling.count, bands = poisson->bands;

    for (int band = 0; band < bands && !gravity->factored; band++)
        insert_poisson_factor(poisson, band, gravity->pivots[band]);
    gravity->factored = true;

    for (ptrdiff_t t = 0; t < tiles; t++) {
        const TileData *tile = &sim->tiles[t];
        Data *const *pieces = &gravity->density[t * bands];
        const bool stage = gas == GRAVITY_OF_STAGE;
        Data *source =
            stage ? tile->primitive : (gas == GRAVITY_OF_NOW ? tile->now : tile->next).conserved;
        const int fields = stage ? sim->model.primitive_fields : sim->model.conserved_fields;
        Data *copy = gravity->copies[t];
        if (copy)
            insert_density(tile, source, fields, copy);
        insert_fourier(poisson, tile->tile, copy ? copy : source, copy ? 1 : fields, pieces);
    }
    for (int band = 0; band < bands; band++)
        insert_poisson_solve(poisson, band, gravity->pivots[band], &gravity->density[band],
                             &gravity->potential[band]);
    for (ptrdiff_t t = 0; t < tiles; t++) {
        const TileData *tile = &sim->tiles[t];
        insert_inverse_fourier(poisson, tile->tile, &gravity->potential[t * bands],
                               (gas == GRAVITY_OF_NOW ? tile->now : tile->next).potential);
    }
}
