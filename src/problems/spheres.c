#include "problems/spheres.h"

#include "tasks/fields.h"

static const double FEWEST_CELLS = 1.5;

Star sphere_of_density(const LaneEmden *shape, double G, double x, double radius,
                       double central_density) {
    const double mass = 4.0 * M_PI / 3 * pow(radius, 3) * central_density / shape->concentration;
    const double enthalpy = shape->central_depth * G * mass / radius;
    const double K = enthalpy / ((shape->index + 1.0) * pow(central_density, 1.0 / shape->index));
    return (Star){.mass = mass, .max_density = central_density, .K = K, .radius = radius, .x = x};
}

typedef struct {
    const LaneEmden *shape;
    const Equilibrium *stars;
    double grid_omega;
} Spheres;

static void sphere_cell(const void *context, const Grid *grid, int j, int l, int k,
                        double values[INPUT_FIELDS]) {
    const Spheres *spheres = context;
    const double r = grid->r.centre[j], z = grid->z.centre[l], n = spheres->shape->index;
    for (int s = 0; s < spheres->stars->star_count; s++) {
        const Star *star = &spheres->stars->star[s];
        const double distance =
            sqrt(squared(r * grid->cos_phi[k] - star->x) + squared(r * grid->sin_phi[k]) + z * z);
        const double theta = lane_emden_theta(spheres->shape, distance / star->radius);
        if (theta == 0.0)
            continue;
        values[FIELD_DENSITY] = star->max_density * pow(theta, n);
        values[FIELD_PRESSURE] = star->K * pow(values[FIELD_DENSITY], 1.0 + 1.0 / n);
        values[FIELD_VELOCITY_PHI] = -spheres->grid_omega * r;
    }
}

void spheres_set(Simulation *sim, const LaneEmden *shape, const Equilibrium *stars) {
    fields_set_cells(sim, sphere_cell, &(Spheres){shape, stars, sim->model.omega});
}

bool sphere_check_grid(const Params *params, const char *name, double x, double width,
                       double height, Error *error) {
    const double r = fabs(x) + width, z = height;
    if (r > params->grid.r_max)
        return error_set(error,
                         "the %s does not fit the grid: it reaches R = %.4g, and grid.r_max = %g",
                         name, r, params->grid.r_max);
    if (z > params->grid.z_max)
        return error_set(error,
                         "the %s does not fit the grid: it reaches z = %.4g, and grid.z_max = %g",
                         name, z, params->grid.z_max);
    if (!params->grid.equatorial_symmetry && -z < params->grid.z_min)
        return error_set(error,
                         "the %s does not fit the grid: it reaches z = %.4g, and grid.z_min = %g "
                         "(for its upper half alone, set grid.equatorial_symmetry)",
                         name, -z, params->grid.z_min);

    const struct {
        const char *key;
        double cells;
    } across[] = {{"nr", width * params->grid.nr / params->grid.r_max},
                  {"nz", height * params->grid.nz / (params->grid.z_max - params->grid.z_min)},
                  {"nphi", width * params->grid.nphi / (2.0 * M_PI * fmax(fabs(x), 0.1 * width))}};
    for (size_t i = 0; i < sizeof across / sizeof *across; i++)
        if (across[i].cells < FEWEST_CELLS)
            return error_set(
                error,
                "the %s is too small for the grid: its radius is %.2g cells, and needs "
                "%g or more; raise grid.%s",
                name, across[i].cells, FEWEST_CELLS, across[i].key);
    return true;
}
