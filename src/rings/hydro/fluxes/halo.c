/* Ghost rings: from the neighbouring tile, across the axis, or by the boundary condition. */
#include "rings/hydro/hydro.h"

/* Which of the source's n rings gives ghost g. Ghosts, like rings, count towards larger R or z. */
static int source_ring(Side side, int filling, int n, int g) {
    const bool far = side_is_far(side);
    if (filling == FROM_NEIGHBOUR)
        return far ? g : n - HALO_DEPTH + g;
    if (filling == REPEATED)
        return far ? n - 1 : 0;
    return (far ? n : HALO_DEPTH) - 1 - g;
}

static double ghost_factor(const Ring *ring, Ghosts ghosts, int grid_j, int field) {
    const Axis *r = &ring->model->grid.r;
    if (ghosts.corotating >> field & 1)
        return 2.0 * r->face[r->n] / r->centre[grid_j] - 1.0;
    return ghosts.reversed >> field & 1 ? -1.0 : 1.0;
}

static void copy_scaled(int n, double factor, ConstCells from, Cells to) {
#pragma omp simd
    for (EACH(k, n))
        to[k] = factor * from[k];
}

static void continue_field(const Ring *ring, Side side, Block source, ptrdiff_t field,
                           Cells ghost) {
    const bool far = side_is_far(side), radial = side_is_radial(side);
    const int last = far ? (radial ? source.nr : source.nz) - 1 : 0, before = far ? last - 1 : 1;
    const int g = radial ? ring->j : ring->l, n = ring->n;
    const double beyond = far ? g + 1 : HALO_DEPTH - g;
    ConstCells edge = block_ring(source, radial ? last : ring->j, radial ? ring->l : last) + field;
    ConstCells inside =
        block_ring(source, radial ? before : ring->j, radial ? ring->l : before) + field;
#pragma omp simd
    for (EACH(k, n))
        ghost[field + k] = edge[k] + beyond * (edge[k] - inside[k]);
}

/* The ring's j and l are those of the ghost, in its halo. */
static void fill_ghost(const Ring *ring, Side side, Ghosts ghosts, const Tile *from, Buffer gas,
                       Buffer halo) {
    const bool radial = side_is_radial(side);
    const int j = radial ? source_ring(side, ghosts.filling, from->nr, ring->j) : ring->j;
    const int l = radial ? ring->l : source_ring(side, ghosts.filling, from->nz, ring->l);
    const Block block = primitive_block((Site){ring->model, from}, gas);
    ConstCells source = block_ring(block, j, l);
    Cells ghost = block_ring(halo_block(ring->site, side, halo), ring->j, ring->l);

    const int turn = ghosts.filling == ACROSS_AXIS ? ring->n / 2 : 0;
    for (int f = 0; f < ring->model->layout.primitives; f++) {
        const double factor = ghost_factor(ring, ghosts, from->j0 + j, f);
        const ptrdiff_t field = f * ring->pitch;
        copy_scaled(ring->n - turn, factor, source + field + turn, ghost + field);
        copy_scaled(turn, factor, source + field, ghost + field + turn);
        if (ghosts.continued >> f & 1)
            continue_field(ring, side, block, field, ghost);
    }
}

void halo_ring(const Ring *ring, const void *arguments, const void *blocks) {
    const HaloArgs *args = arguments;
    const HaloBlocks *in = blocks;
    UNROLLED
    for (int side = 0; side < SIDES; side++) {
        const Extent rim = halo_extent(ring->site.tile, (Side)side);
        Ring ghost = *ring;
        ghost.j -= rim.j0;
        ghost.l -= rim.l0;
        if (in->halo[side] && ghost.j >= 0 && ghost.j < rim.nr && ghost.l >= 0 && ghost.l < rim.nz)
            fill_ghost(&ghost, (Side)side, args->of[side], &args->source, in->source,
                       in->halo[side]);
    }
}
