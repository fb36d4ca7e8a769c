/* A kernel around a ring function. The run's layout, scheme and nphi are constants of the program,
 * which codelets/launching.c defines, so loops over fields unroll and other schemes' code goes. */
#include "rings/launch.h"

POINT Model unpack_model(const PackedModel *packed, Cells reals, GLOBAL int *integers,
                         Buffer stellar, Cells electron_table, Cells barotropes,
                         __local double *shared) {
    const PackedEos eos = packed->eos;
    Model model = {
        .grid = {.r = {packed->r[0], packed->r[1], packed->r[2], packed->r[3]},
                 .z = {packed->z[0], packed->z[1], packed->z[2], packed->z[3]},
                 .nphi = NPHI,
                 .merged_rings = packed->merged_rings,
                 .dphi = 2.0 * M_PI / NPHI,
                 .equatorial_symmetry = packed->equatorial_symmetry},
        .gas = packed->gas,
        .stellar = stellar,
        .eos = {electron_table, eos.electrons, eos.rest_temperature, eos.gas_constant,
                eos.radiation, eos.coulomb, eos.thomson, eos.kramers},
        .radiation = packed->radiation,
        .reference = {0, packed->reference_index, packed->reference_electrons, {barotropes}},
        .sky = packed->sky,
        .pitch = pitch_for(NPHI),
        .boundary = {(Boundary)packed->boundary[0], (Boundary)packed->boundary[1],
                     (Boundary)packed->boundary[2], (Boundary)packed->boundary[3]},
        .gravitates = packed->gravitates,
        .plain_work = packed->plain_work,
        .shared = shared};
#ifdef LAYOUT
    model.layout = (Layout){LAYOUT};
    model.balanced = IS_BALANCED;
    model.radiates = RADIATES;
    model.swallows = SWALLOWS;
    model.reference.kind = REFERENCE_KIND;
    model.gas.degenerate = IS_DEGENERATE;
    model.gas.stellar = IS_STELLAR;
#endif
    grid_point_into(&model.grid, reals, integers);
    return model;
}

POINT Ring find_ring(const Launch *launch, const Model *model, int number, Cells scratch) {
    const Extent extent = launch->extent;
    const size_t team = get_group_id(0) * TEAMS + get_local_id(0) % TEAMS;
    return ring_at((Site){model, &launch->tile, launch->model.omega, launch->model.imposed},
                   extent.j0 + number / extent.nz, extent.l0 + number % extent.nz,
                   scratch + team * scratch_doubles(launch->scratch_fields, model->pitch) +
                       LINE_DOUBLES);
}

/* clang-format off */
#define TEN(type, b) type b##0, type b##1, type b##2, type b##3, type b##4, \
                     type b##5, type b##6, type b##7, type b##8, type b##9

#define KERNEL(function, number, shared_doubles) \
    __kernel void function##_kernel(Launch launch, Cells reals, GLOBAL int *integers, \
                                    Buffer stellar, Cells electron_table, Cells barotropes, \
                                    Cells scratch, TEN(Buffer, a), TEN(Buffer, b)) { \
        __local double shared[shared_doubles]; \
        const Buffer blocks[MOST_BUFFERS] = {TEN(, a), TEN(, b)}; \
        const Model model = \
            unpack_model(&launch.model, reals, integers, stellar, electron_table, barotropes, \
                         shared); \
        const Ring ring = find_ring(&launch, &model, number, scratch); \
        function(&ring, &launch.args, blocks); \
    }

/* A work group to each ring. */
#define RING_KERNEL(function) KERNEL(function, get_group_id(0), DOUBLES_FOR_SUMS)
/* clang-format on */
