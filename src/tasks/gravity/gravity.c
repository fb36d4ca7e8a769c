/* What both solvers start from: the density, and its Fourier coefficients around each ring. */
#include "tasks/gravity/gravity.h"

#include <stdlib.h>

#include "codelets/gravity/potential.h"
#include "core/memory.h"
#include "tasks/gravity/cg.h"
#include "tasks/gravity/direct.h"

struct Gravity {
    Fourier fourier;
    Density *density; /* [tile] in the current solve */
    Shares modes;     /* [tile] of the density */
    DirectGravity *direct;
    CgGravity *cg; /* one of these two is NULL */
};

Gravity *gravity_create(const Model *model) {
    Gravity *gravity = ALLOCATE(Gravity, 1);
    gravity->fourier = fourier_create(model);
    const int tiles = model->tiling.count, bands = gravity->fourier.bands;
    gravity->density = ALLOCATE(Density, tiles);
    for (const Tile *tile = model->tiling.tiles; tile < model->tiling.tiles + tiles; tile++)
        shares_add(&gravity->modes, (Share){box_of_tile(tile, bands, 0), tile->rank});
    shares_allocate(&gravity->modes, "density_modes");
    for (int t = 0; t < tiles; t++)
        data_seat(gravity->modes.of[t].data, &model->tiling.tiles[t]);
    if (model->params.gravity.solver == GRAVITY_CG)
        gravity->cg = cg_gravity_create(&gravity->fourier, gravity->modes);
    else
        gravity->direct = direct_gravity_create(&gravity->fourier, gravity->modes);
    return gravity;
}

void gravity_destroy(Gravity *gravity) {
    if (gravity->cg)
        cg_gravity_destroy(gravity->cg);
    else
        direct_gravity_destroy(gravity->direct);
    fourier_destroy(&gravity->fourier);
    free(gravity->density);
    free(gravity->modes.of);
    free(gravity);
}

static Density density_of(const TileData *tile, GravityOf gas) {
    if (gas == GRAVITY_OF_STAGE)
        return (Density){tile->primitive, tile->model->layout.primitives};
    return (Density){(gas == GRAVITY_OF_NOW ? tile->now : tile->next).conserved,
                     tile->model->layout.conserved};
}

void submit_own_gravity(Simulation *sim, GravityOf gas) {
    Gravity *gravity = sim->gravity;
    if (!gravity)
        return;
    FOR_EACH_TILE (tile, sim) {
        const int t = tile->tile->index;
        const Density density = density_of(tile, gas);
        insert_fourier(&gravity->fourier, tile->tile, density.data, density.fields,
                       gravity->modes.of[t].data);
        gravity->density[t] = density;
    }
    if (gravity->cg)
        cg_gravity_solve(sim, gravity->cg, gas, gravity->density);
    else
        submit_direct_gravity(sim, gravity->direct, gas);
}

void submit_imposed(Simulation *sim, GravityOf gas, Imposed field) {
    FOR_EACH_TILE (tile, sim)
        insert_impose(tile, field, potential_of(tile, gas));
}

void submit_gravity(Simulation *sim, GravityOf gas) {
    submit_own_gravity(sim, gas);
    submit_imposed(sim, gas, sim->model.imposed);
}

long gravity_iterations(const Simulation *sim) {
    return sim->gravity && sim->gravity->cg ? cg_gravity_iterations(sim->gravity->cg) : 0;
}

void gravity_set_iterations(const Simulation *sim, long iterations) {
    if (sim->gravity && sim->gravity->cg)
        cg_gravity_set_iterations(sim->gravity->cg, iterations);
}

int gravity_z_modes(const Simulation *sim) {
    return sim->gravity && sim->gravity->direct ? direct_gravity_z_modes(sim->gravity->direct) : 0;
}
