#include "codelets/patch.h"

#include <string.h>

static Block rim_block(Block own, Side side, const void *memory) {
    own.memory = (double *)memory;
    *(side_is_radial(side) ? &own.nr : &own.nz) = 1;
    return own;
}

Rim rim_create(Site site, int fields) {
    Rim rim;
    for (Side side = 0; side < SIDES; side++)
        rim.side[side] =
            block_create(site, "rim", rim_block(tile_block(site, fields, 0, NULL), side, NULL));
    return rim;
}

Patch patch_create(Site site, int level_nr, int level_nz) {
    Patch patch = {.site = site, .level_nr = level_nr, .level_nz = level_nz};
    patch.conductance = block_create(site, "conductance", conductance_block(site, NULL));
    patch.mass = block_create(site, "mass", scalar_block(site, NULL));
    const size_t factors = COLOURS * batches_per_colour(site.tile) * (size_t)site.model->grid.nphi;
    patch.factors = tile_bytes_create(site, "factors", factors * sizeof(CyclicFactor));
    patch.following = block_create(site, "following", scalar_block(site, NULL));
    patch.rhs = block_create(site, "rhs", scalar_block(site, NULL));
    patch.solution = block_create(site, "solution", scalar_block(site, NULL));
    patch.work = block_create(site, "work", scalar_block(site, NULL));
    for (Colour colour = 0; colour < COLOURS; colour++)
        patch.rim[colour] = rim_create(site, 1);
    return patch;
}

Rim rim_beyond(const Rim *own, const Rim *const neighbours[SIDES]) {
    static const Side opposite[SIDES] = {SIDE_OUTER, SIDE_INNER, SIDE_UPPER, SIDE_LOWER};
    Rim beyond;
    for (Side side = 0; side < SIDES; side++)
        beyond.side[side] =
            neighbours[side] ? neighbours[side]->side[opposite[side]] : own->side[side];
    return beyond;
}

Rim solution_beyond(const Patch *patch, Colour colour) {
    const Rim *neighbours[SIDES];
    for (Side side = 0; side < SIDES; side++)
        neighbours[side] = patch->neighbour[side] ? &patch->neighbour[side]->rim[colour] : NULL;
    return rim_beyond(&patch->rim[colour], neighbours);
}

Surrounded surrounded(Block own, void *const rims[]) {
    Surrounded field = {.own = own};
    for (Side side = 0; side < SIDES && rims; side++)
        field.beyond[side] = rim_block(own, side, rims[side]);
    return field;
}

const double *surrounded_ring(const Surrounded *field, int j, int l) {
    const Block own = field->own;
    const Side side = j < 0         ? SIDE_INNER
                      : j >= own.nr ? SIDE_OUTER
                      : l < 0       ? SIDE_LOWER
                                    : SIDE_UPPER;
    const bool inside = j >= 0 && j < own.nr && l >= 0 && l < own.nz;
    if (inside || !field->beyond[side].memory)
        return block_ring(own, j + (j < 0) - (j >= own.nr), l + (l < 0) - (l >= own.nz));
    return side_is_radial(side) ? block_ring(field->beyond[side], 0, l)
                                : block_ring(field->beyond[side], j, 0);
}

void rim_fill(Block own, void *const rims[]) {
    const size_t bytes = (size_t)(own.fields * own.pitch - LINE_DOUBLES) * sizeof(double);
    for (Side side = 0; side < SIDES; side++) {
        const Block rim = rim_block(own, side, rims[side]);
        const int j0 = side == SIDE_OUTER ? own.nr - 1 : 0,
                  l0 = side == SIDE_UPPER ? own.nz - 1 : 0;
        for (int j = 0; j < rim.nr; j++)
            for (int l = 0; l < rim.nz; l++)
                memcpy(block_ring(rim, j, l), block_ring(own, j0 + j, l0 + l), bytes);
    }
}

Beside beside_ring(const Surrounded *field, int j, int l) {
    const double *ring = block_ring(field->own, j, l);
    return (Beside){
        surrounded_ring(field, j - 1, l), surrounded_ring(field, j + 1, l), ring - 1, ring + 1,
        surrounded_ring(field, j, l - 1), surrounded_ring(field, j, l + 1)};
}

Beside faces_of_ring(Block conductance, int j, int l) {
    const double *ring = block_ring(conductance, j, l);
    const ptrdiff_t phi = ALONG_PHI * conductance.pitch, z = ALONG_Z * conductance.pitch;
    return (Beside){ring,     block_ring(conductance, j + 1, l),    ring + phi, ring + phi + 1,
                    ring + z, block_ring(conductance, j, l + 1) + z};
}
