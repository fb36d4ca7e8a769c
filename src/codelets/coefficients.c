/* The coefficients of the implicit step. The opacities and the flux limiter are those of the state
 * that the explicit step left, and stay fixed while the solver iterates. */
#include <string.h>

#include "codelets/diffusion.h"
#include "codelets/reconstruct.h"
#include "codelets/ring.h"

enum {
    SLOPES = NEIGHBOURHOOD_BUFFERS,
    SLOPES_RIM,
    CONDUCTANCE = SLOPES_RIM + SIDES,
    MEDIUM,
    GUESS,
    GUESS_RIM
};

static void square_difference(int n, const double *behind, const double *ahead, double distance,
                              double *square) {
    const double per_length = 1.0 / distance;
#pragma omp simd
    for (int k = 0; k < n; k++)
        square[k] = squared((ahead[k] - behind[k]) * per_length);
    wrap_ghosts(square, n);
}

static void slopes_cpu(void *const buffers[], const void *args) {
    const Site site = *(const Site *)args;
    const Neighbourhood gas = neighbourhood_of(site, buffers);
    const Block slopes = slopes_block(site, buffers[SLOPES]);
    const Grid *grid = &site.model->grid;
    const ptrdiff_t pitch = slopes.pitch, e = RADIATION_DENSITY * pitch;
    for (int j = 0; j < slopes.nr; j++)
        for (int l = 0; l < slopes.nz; l++) {
            const double *r = &grid->r.centre[site.tile->j0 + j],
                         *z = &grid->z.centre[site.tile->l0 + l];
            const double *here = block_ring(gas.own, j, l) + e;
            double *square = block_ring(slopes, j, l);
            square_difference(grid->nphi, neighbourhood_ring(&gas, j - 1, l) + e,
                              neighbourhood_ring(&gas, j + 1, l) + e, r[1] - r[-1],
                              square + ALONG_R * pitch);
            square_difference(grid->nphi, here - 1, here + 1, 2.0 * r[0] * grid->dphi,
                              square + ALONG_PHI * pitch);
            square_difference(grid->nphi, neighbourhood_ring(&gas, j, l - 1) + e,
                              neighbourhood_ring(&gas, j, l + 1) + e, z[1] - z[-1],
                              square + ALONG_Z * pitch);
        }
    rim_fill(slopes, buffers + SLOPES_RIM);
}

typedef struct {
    Site site;
    double dt;
} CoefficientArgs;

typedef struct {
    Site site;
    double dt;
    Neighbourhood gas;
    Surrounded slopes;
} Cells;

/* dt D area / distance, through the lower faces of ring (j, l), which may be one beyond the tile.
 */
static void conduct(const Cells *cells, Direction normal, int j, int l, double *conductance) {
    const Model *model = cells->site.model;
    const Grid *grid = &model->grid;
    const int grid_j = cells->site.tile->j0 + j, grid_l = cells->site.tile->l0 + l;
    const int back_j = j - (normal == ALONG_R), back_l = l - (normal == ALONG_Z),
              back_k = -(normal == ALONG_PHI);
    const double *r = &grid->r.centre[grid_j], *z = &grid->z.centre[grid_l];
    const double distance[DIRECTIONS] = {r[0] - r[-1], r[0] * grid->dphi, z[0] - z[-1]};
    const double per_length = 1.0 / distance[normal];
    const FaceAreas areas = grid_face_areas(grid, grid_j, grid_l);
    const double area[DIRECTIONS] = {areas.inner, areas.phi, areas.z};
    const double scale = cells->dt * grid_volume(grid, grid_j, grid_l) * area[normal] * per_length;

    const Radiation rad = model->radiation;
    const ptrdiff_t pitch = model->pitch, e = RADIATION_DENSITY * pitch, chi = OPACITY * pitch;
    const ptrdiff_t u = (normal + 1) % DIRECTIONS * pitch, v = (normal + 2) % DIRECTIONS * pitch;
    const double *behind = neighbourhood_ring(&cells->gas, back_j, back_l) + back_k;
    const double *ahead = neighbourhood_ring(&cells->gas, j, l);
    const double *slopes_behind = surrounded_ring(&cells->slopes, back_j, back_l) + back_k;
    const double *slopes_ahead = surrounded_ring(&cells->slopes, j, l);
    const int n = grid->nphi;
#pragma omp simd
    for (int k = 0; k < n; k++) {
        const double sideways = (slopes_behind[u + k] + slopes_behind[v + k]) +
                                (slopes_ahead[u + k] + slopes_ahead[v + k]);
        conductance[k] = scale * face_diffusion(rad, behind[e + k], behind[chi + k], ahead[e + k],
                                                ahead[chi + k], per_length, 0.5 * sideways);
    }
    wrap_ghosts(conductance, n);
}

/* Moves a boundary face's conductance into the ring's leak and inflow. */
static void open_boundary(const Cells *cells, Side side, int j, int l, double *conductance,
                          double *medium) {
    const Model *model = cells->site.model;
    const Ring ring = ring_at(cells->site, j, l);
    const Boundary boundary = model_boundary(model, side);
    const ptrdiff_t pitch = model->pitch;
    const int outward = side_is_far(side) ? 1 : -1, n = model->grid.nphi;
    const bool radial = side_is_radial(side);
    const double *opacity = block_ring(cells->gas.own, j, l) + OPACITY * pitch;
    const double *ghost =
        neighbourhood_ring(&cells->gas, radial ? j + outward : j, radial ? l : l + outward) +
        RADIATION_DENSITY * pitch;
    const double depth = 0.5 * (radial ? model->grid.r.width[ring.j] : model->grid.z.width[ring.l]);
    const double scale = cells->dt * model_boundary_area(model, side, ring.j, ring.l);
    const double sky = boundary == BOUNDARY_MARSHAK
                           ? 4.0 * model->params.radiation.incident_flux / model->radiation.c
                           : 0.0;

    for (int k = 0; k < n && boundary != BOUNDARY_REFLECT; k++) {
        const bool fixed = boundary == BOUNDARY_FIXED;
        const double leak =
            fixed ? conductance[k] : scale * escape_speed(model->radiation, opacity[k], depth);
        medium[LEAK * pitch + k] += leak;
        medium[INFLOW * pitch + k] += leak * (fixed ? ghost[k] : sky);
    }
    memset(conductance, 0, (size_t)n * sizeof(double));
}

static void describe_medium(const Cells *cells, int j, int l, double *medium, double *guess) {
    const Radiation rad = cells->site.model->radiation;
    const ptrdiff_t pitch = cells->site.model->pitch;
    const int n = cells->site.model->grid.nphi;
    const double *w = block_ring(cells->gas.own, j, l), light_travel = rad.c * cells->dt;
#pragma omp simd
    for (int k = 0; k < n; k++) {
        const double density = w[k], heat = w[HEAT * pitch + k];
        medium[GAS_DENSITY * pitch + k] = density;
        medium[OLD_THERMAL * pitch + k] = density * heat;
        medium[OLD_RADIATION * pitch + k] = guess[k] = w[RADIATION_DENSITY * pitch + k];
        medium[COUPLING * pitch + k] =
            light_travel * absorption(rad, opacity_law(rad, density, heat));
    }
    wrap_ghosts(guess, n);
}

static void prepare_ring(const Cells *cells, void *const buffers[], int j, int l) {
    const Site site = cells->site;
    const ptrdiff_t pitch = site.model->pitch;
    const Beside faces = faces_of_ring(conductance_block(site, buffers[CONDUCTANCE]), j, l);
    conduct(cells, ALONG_R, j, l, (double *)faces.inner);
    conduct(cells, ALONG_PHI, j, l, (double *)faces.behind);
    conduct(cells, ALONG_Z, j, l, (double *)faces.lower);
    if (j == site.tile->nr - 1)
        conduct(cells, ALONG_R, j + 1, l, (double *)faces.outer);
    if (l == site.tile->nz - 1)
        conduct(cells, ALONG_Z, j, l + 1, (double *)faces.upper);

    double *medium = block_ring(medium_block(site, buffers[MEDIUM]), j, l);
    describe_medium(cells, j, l, medium, block_ring(scalar_block(site, buffers[GUESS]), j, l));
    if (!ring_on_boundary(site, j, l))
        return;
    memset(medium + LEAK * pitch, 0, (size_t)(pitch + site.model->grid.nphi) * sizeof(double));
    const double *on_side[SIDES] = {faces.inner, faces.outer, faces.lower, faces.upper};
    for (Side side = SIDE_OUTER; side < SIDES; side++)
        if (model_on_boundary(site.model, side, site.tile->j0 + j, site.tile->l0 + l))
            open_boundary(cells, side, j, l, (double *)on_side[side], medium);
}

static void coefficients_cpu(void *const buffers[], const void *arguments) {
    const CoefficientArgs *args = arguments;
    const Site site = args->site;
    const Cells cells = {site, args->dt, neighbourhood_of(site, buffers),
                         surrounded(slopes_block(site, buffers[SLOPES]), buffers + SLOPES_RIM)};
    for (int j = 0; j < site.tile->nr; j++)
        for (int l = 0; l < site.tile->nz; l++)
            prepare_ring(&cells, buffers, j, l);
    rim_fill(scalar_block(site, buffers[GUESS]), buffers + GUESS_RIM);
}

static Codelet slopes = {.name = "radiation_slopes", .cpu = slopes_cpu, .priority = PRIORITY_HIGH};
static Codelet coefficients = {
    .name = "radiation_coefficients", .cpu = coefficients_cpu, .priority = PRIORITY_NORMAL};

void insert_slopes(const DiffusionTile *tile) {
    const Site site = site_of(tile->gas);
    TASK_INSERT(&slopes, &site, READS_NEIGHBOURHOOD(tile->gas), WRITES(tile->slopes),
                RIM_AS(WRITES, tile->slopes_rim));
}

void insert_coefficients(const DiffusionTile *tile, double dt) {
    const CoefficientArgs args = {site_of(tile->gas), dt};
    const Rim beyond = slopes_beyond(tile);
    TASK_INSERT(&coefficients, &args, READS_NEIGHBOURHOOD(tile->gas), READS(tile->slopes),
                RIM_AS(READS, beyond), WRITES(tile->system->conductance), WRITES(tile->medium),
                WRITES(tile->energy), RIM_AS(WRITES, tile->energy_rim));
}
