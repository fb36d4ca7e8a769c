#include "rings/hydro/fluxes/reconstruct.h"

#include "rings/hydro/fluxes/balanced.h"
#include "rings/hydro/fluxes/far_frame.h"
#include "rings/matter/species.h"

/* One arc's edges in the making. */
typedef struct {
    ConstCells q[STENCIL];
    ptrdiff_t pitch;
    int n;
    Direction direction;
    bool is_merged, is_far;
    int grid_j;
    double reach; /* scales every step from a centre to an edge */
    Edges lower, upper, weight;
} Profile;

POINT EdgeSteps steps_at(const Profile *p, ptrdiff_t i, double weight) {
    return ppm_steps(p->q[0][i], p->q[1][i], p->q[2][i], p->q[3][i], p->q[4][i], weight);
}

POINT void set_edges(const Profile *p, int field, int k, double weight) {
    const ptrdiff_t i = field * p->pitch + k, edge = field * edge_pitch(p->pitch) + k;
    const double mean = p->q[2][i];
    const EdgeSteps steps = steps_at(p, i, weight);
    p->lower[edge] = mean - steps.down;
    p->upper[edge] = mean + steps.up;
}

/* E_R is smooth where the density need not be, so it is reconstructed per volume. But beside a
 * vacuum it goes with the mass: otherwise a star would leak it through faces that pass no gas. */
POINT void set_radiation_edges(const Profile *p, int field, int k, double weight) {
    const ptrdiff_t i = field * p->pitch + k, edge = field * edge_pitch(p->pitch) + k;
    const double mean = p->q[2][i], per_mass = (1.0 - weight) * mean / p->q[2][k];
    const EdgeSteps steps = steps_at(p, i, 1.0);
    p->lower[edge] = weight * (mean - steps.down) + per_mass * p->lower[k];
    p->upper[edge] = weight * (mean + steps.up) + per_mass * p->upper[k];
}

static void reconstruct_fields(Profile p, int first, int count) {
    UNROLLED
    for (int f = first; f < first + count; f++) {
#pragma omp simd
        for (EACH_IN_ARC(k, p.n))
            set_edges(&p, f, k, p.weight[k]);
    }
}

static void reconstruct_light(Profile p, int field) {
#pragma omp simd
    for (EACH_IN_ARC(k, p.n))
        set_radiation_edges(&p, field, k, p.weight[k]);
}

static void reconstruct_inertially(Profile p, FarFrame frame) {
    const ptrdiff_t field = VELOCITY_PHI * p.pitch, edge = VELOCITY_PHI * edge_pitch(p.pitch);
#pragma omp simd
    for (EACH_IN_ARC(k, p.n)) {
        const ptrdiff_t i = field + k;
        const double mean = p.q[2][i] + frame.speed[2];
        const EdgeSteps steps =
            ppm_steps(p.q[0][i] + frame.speed[0], p.q[1][i] + frame.speed[1], mean,
                      p.q[3][i] + frame.speed[3], p.q[4][i] + frame.speed[4], p.weight[k]);
        p.lower[edge + k] = (mean - steps.down) - frame.lower_speed;
        p.upper[edge + k] = (mean + steps.up) - frame.upper_speed;
    }
}

POINT double pressure_in(const ConstCells q[STENCIL], int ring, ptrdiff_t heat, int k) {
    return q[ring][k] * q[ring][heat + k];
}

/* The heat per volume, which a jump in composition leaves flat. Beside a vacuum it goes with the
 * mass. */
static void reconstruct_pressure(Profile p) {
    const ptrdiff_t heat = IDEAL_ENERGY * p.pitch, edge = IDEAL_ENERGY * edge_pitch(p.pitch);
#pragma omp simd
    for (EACH_IN_ARC(k, p.n)) {
        const double mean = pressure_in(p.q, 2, heat, k), weight = p.weight[k],
                     per_mass = (1.0 - weight) * p.q[2][heat + k];
        const EdgeSteps steps =
            ppm_steps(pressure_in(p.q, 0, heat, k), pressure_in(p.q, 1, heat, k), mean,
                      pressure_in(p.q, 3, heat, k), pressure_in(p.q, 4, heat, k), 1.0);
        p.lower[edge + k] = weight * (mean - steps.down) / p.lower[k] + per_mass;
        p.upper[edge + k] = weight * (mean + steps.up) / p.upper[k] + per_mass;
    }
}

static void keep_flat(Profile p, int field) {
    const ptrdiff_t edge = field * edge_pitch(p.pitch);
#pragma omp simd
    for (EACH_IN_ARC(k, p.n))
        p.lower[edge + k] = p.upper[edge + k] = p.q[2][field * p.pitch + k];
}

static void reconstruct_central(const Model *model, Profile p) {
#pragma omp simd
    for (EACH_IN_ARC(k, p.n)) {
        p.weight[k] = p.reach * vacuum_weight(p.q[1][k], p.q[2][k], p.q[3][k]);
        set_edges(&p, DENSITY, k, p.reach);
    }
    if (model->gas.stellar)
        reconstruct_pressure(p);
    else
        reconstruct_fields(p, IDEAL_ENERGY, 1);
    if (model->radiates) {
        reconstruct_light(p, RADIATION_DENSITY);
        keep_flat(p, STIFFNESS);
    }
}

static void reconstruct_balanced(const Model *model, Profile p, FarFrame frame) {
    const int first = model->layout.balance;
#pragma omp simd
    for (EACH_IN_ARC(k, p.n))
        p.weight[k] = p.reach * vacuum_weight(p.q[1][k], p.q[2][k], p.q[3][k]);
    balanced_edges(model, p.direction, p.is_merged, p.n, p.q, frame.potential, p.weight, p.lower,
                   p.upper);
    if (model->layout.choice > 0)
        keep_flat(p, model->layout.choice);
    if (model->radiates || model->gas.degenerate) {
        reconstruct_fields(p, first + ENERGY_RATIO, 1);
        keep_flat(p, first + SOUND_RATIO);
    }
    if (model->radiates) {
        reconstruct_fields(p, first + TRAPPED_RATIO, 1);
        reconstruct_light(p, first + FREE_RADIATION);
    }
}

static bool is_on_curve(Axis axis, int i) {
    return axis.is_graded && i >= axis.first_main && i < axis.end_main - 1;
}

/* PPM looks halfway to the next centre, but the face with a wider cell is nearer than that. Going
 * too far would sharpen an outgoing wave, and send ripples back. Graded cells follow one smooth
 * curve, on which a face is halfway. */
static double reach_of(Site site, Direction direction, int j, int l) {
    const Axis r = site.model->grid.r, z = site.model->grid.z;
    const bool along_r = direction == ALONG_R;
    const int i = along_r ? site.tile->j0 + j : site.tile->l0 + l;
    const bool is_smooth = along_r ? is_on_curve(r, i) : is_on_curve(z, i);
    if (direction == ALONG_PHI || i < 0 || is_smooth)
        return 1.0;
    const GLOBAL double *width = (along_r ? r.width : z.width) + i;
    return 2.0 * width[0] / (width[0] + greater(width[-1], width[1]));
}

static void reconstruct_arc(Site site, Profile p) {
    const Model *model = site.model;
    const Layout layout = model->layout;
    if (model->balanced)
        reconstruct_balanced(model, p, p.is_far ? far_frame(site, p.grid_j) : (FarFrame){0});
    else
        reconstruct_central(model, p);
    reconstruct_fields(p, VELOCITY_R, DIRECTIONS);
    if (p.is_far)
        reconstruct_inertially(p, far_frame(site, p.grid_j));
    reconstruct_fields(p, SPECIFIC_ENTROPY, 1);
    reconstruct_fields(p, layout.first_fraction, layout.scalars);
    /* Any other gas's excess is an error, and only has to move with it: first order will do. */
    if (model->gas.stellar)
        reconstruct_fields(p, EXCESS, 1);
    else
        keep_flat(p, EXCESS);
    normalise_species(layout, edge_pitch(p.pitch), p.n, p.lower, p.weight);
    normalise_species(layout, edge_pitch(p.pitch), p.n, p.upper, p.weight);
}

/* It has no cells yet. */
static Profile profile_of(const Neighbourhood *gas, Direction direction, int j, int l) {
    const Model *model = gas->site.model;
    const int grid_j = gas->site.tile->j0 + j;
    Profile p = {.pitch = model->pitch,
                 .direction = direction,
                 .is_merged = grid_j < model->grid.merged_rings,
                 .is_far = direction == ALONG_R && is_far_ring(&model->grid, grid_j),
                 .grid_j = grid_j,
                 .reach = reach_of(gas->site, direction, j, l)};
    UNROLLED
    for (int i = 0; i < STENCIL; i++)
        p.q[i] = neighbourhood_along(gas, direction, j, l, i - STENCIL / 2);
    return p;
}

static Profile profile_of_arc(Profile p, Arc arc, Edges lower, Edges upper, Edges weight) {
    UNROLLED
    for (int i = 0; i < STENCIL; i++)
        p.q[i] += arc.first;
    p.lower = lower;
    p.upper = upper;
    p.weight = weight;
    p.n = arc.n;
    return p;
}

#ifndef __OPENCL_VERSION__
void reconstruct_ring(const Neighbourhood *gas, Direction direction, int j, int l, Edges lower,
                      Edges upper, Edges weight) {
    const Model *model = gas->site.model;
    const Profile p = profile_of(gas, direction, j, l);
    const Sieve sieve = sieve_of(model, p.q[1], p.q[2], p.q[3]);
    for (EACH_ARC(arc, &sieve))
        reconstruct_arc(gas->site,
                        profile_of_arc(p, arc, lower + arc.first, upper + arc.first, weight));
    for (int f = 0; f < model->layout.primitives && direction == ALONG_PHI; f++)
        wrap_ghosts(upper + f * p.pitch, model->grid.nphi);
}
#else
void reconstruct_cell(const Neighbourhood *gas, Direction direction, int j, int l, int k,
                      Edges lower, Edges upper) {
    const Profile p = profile_of(gas, direction, j, l);
    double weight;
    reconstruct_arc(gas->site, profile_of_arc(p, (Arc){k, 1}, lower, upper, &weight));
}
#endif
