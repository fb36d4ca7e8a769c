#include "problems/stars/room.h"

#include "grid/span.h"
#include "problems/stars/guess.h"
#include "problems/stars/layout.h"
#include "problems/stars/models.h"
#include "problems/stars/resolution.h"
#include "problems/stars/spheres.h"

static const double FEWEST_CELLS = 1.5;

bool room_plan(Params *params, Error *error) {
    if (isnan(params->binary.separation))
        params->binary.separation = guess_separation(params);
    if (!models_choose_species(params, error))
        return false;
    if (params_has_point_mass(params) && params->accretor.radius == 0)
        params->accretor.radius = guess_sink_radius(params);
    if (params->grid.cells_per_radius == 0 && !span_is_graded(params))
        return true;
    Equilibrium guess;
    if (!guess_stars(params, &guess, error))
        return false;
    layout_fine_radius(params, &guess);
    if (params->grid.cells_per_radius == 0)
        return true;
    double cells[STARS] = {0};
    for (int s = 0; s < guess.star_count; s++) {
        const Star *star = &guess.star[s];
        const double boost =
            s == ACCRETOR && params_is_centred(params) ? resolution_boost(params, star) : 1.0;
        cells[s] = fmax(boost * params->grid.cells_per_radius, resolution_to_exist(params, star));
    }
    layout_grid(params, &guess, cells);
    return true;
}

/* With as many cells in a radius as the given grid has, if those are enough. */
static bool offer_grid(const Params *params, const Equilibrium *guess, Error *error) {
    double given = INFINITY, cells[STARS] = {0};
    for (int s = 0; s < guess->star_count; s++)
        given = fmin(given, resolution_of(params, &guess->star[s]));
    for (int s = 0; s < guess->star_count; s++)
        cells[s] = fmax(fmin(given, 2.0 * resolution_advised(params, &guess->star[s])),
                        resolution_advised(params, &guess->star[s]));
    Params better = *params;
    better.grid.nr = better.grid.nphi = better.grid.nz = 0;
    better.grid.r_max = better.grid.z_min = better.grid.z_max = NAN;
    if (params_is_centred(params))
        better.grid.grading = 0;
    layout_grid(&better, guess, cells);
    error_add(error, "\nThese keys will do: grid.nr=%d grid.nphi=%d grid.nz=%d grid.r_max=%g",
              better.grid.nr, better.grid.nphi, better.grid.nz, better.grid.r_max);
    if (params_is_centred(params))
        error_add(error, " grid.centre=accretor grid.grading=%g", fmax(better.grid.grading, 1.0));
    if (!params->grid.equatorial_symmetry)
        error_add(error, " grid.z_min=%g", better.grid.z_min);
    return error_add(error, " grid.z_max=%g", better.grid.z_max);
}

/* The half-axes of a star, over its sphere's radius; and the cells that must stay empty. */
typedef struct {
    double width, height, empty_cells;
} Bulk;

static Bulk least_bulk(const Params *params) {
    const double flattest_of_pair = 0.9;
    return (Bulk){
        1.0, params->problem.name == PROBLEM_BINARY ? flattest_of_pair : sphere_flattening(params),
        0.0};
}

/* The tide draws a star out behind, and the centre of the last cell must lie outside it. */
static Bulk likely_bulk(const Params *params) {
    return (Bulk){params->problem.name == PROBLEM_BINARY ? 1.15 : 1.0, sphere_flattening(params),
                  0.5};
}

static void list_overhangs(const Params *params, const char *name, const Star *star, Bulk bulk,
                           Error *faults) {
    const Span along_r = span_of_r(params), along_z = span_of_z(params);
    const double dr = span_width(&along_r, along_r.main - 1),
                 dz = span_width(&along_z, along_z.below.cells + along_z.main - 1);
    const double r = fabs(star->x) + bulk.width * star->radius + bulk.empty_cells * dr;
    const double z = bulk.height * star->radius + bulk.empty_cells * dz;
    if (r > params->grid.r_max)
        error_add(faults, "\n  the %s does not fit: it needs R up to %.3g, and grid.r_max is %g",
                  name, r, params->grid.r_max);
    if (z > params->grid.z_max)
        error_add(faults, "\n  the %s does not fit: it needs z up to %.3g, and grid.z_max is %g",
                  name, z, params->grid.z_max);
    if (!params->grid.equatorial_symmetry && -z < params->grid.z_min)
        error_add(faults,
                  "\n  the %s does not fit: it needs z down to %.3g, and grid.z_min is %g (for its "
                  "upper half alone, set grid.equatorial_symmetry)",
                  name, -z, params->grid.z_min);
}

static void list_coarseness(const Params *params, const char *name, const Star *star, double needed,
                            Error *faults) {
    static const char *const keys[DIRECTIONS] = {
        [ALONG_R] = "nr", [ALONG_PHI] = "nphi", [ALONG_Z] = "nz"};
    const double enough = SHRINKAGE * needed;
    if (resolution_of(params, star) >= enough)
        return;
    error_add(faults, "\n  the %s has too few cells in its radius: it needs %.1f, and has", name,
              needed);
    const char *comma = "";
    for (int direction = 0; direction < DIRECTIONS; direction++) {
        const double cells = resolution_along(params, star, direction);
        if (cells >= enough)
            continue;
        error_add(faults, "%s %.1f by grid.%s", comma, cells, keys[direction]);
        comma = ",";
    }
}

static bool stars_fit(const Params *params, const Equilibrium *guess, Bulk bulk) {
    Error faults = {""};
    for (int s = 0; s < guess->star_count; s++)
        list_overhangs(params, "", &guess->star[s], bulk, &faults);
    return *faults.text == '\0';
}

static bool is_hopeless(const Params *params, const Equilibrium *guess) {
    const Bulk least = least_bulk(params);
    for (const Star *star = guess->star; star < guess->star + guess->star_count; star++)
        if (resolution_of(params, star) < FEWEST_CELLS ||
            least.height * resolution_along(params, star, ALONG_Z) < FEWEST_CELLS)
            return true;
    return !stars_fit(params, guess, least);
}

static Error list_faults(const Params *params, const Equilibrium *guess) {
    Error faults = {""};
    for (int s = 0; s < guess->star_count; s++) {
        const char *name = star_name(guess->star_count, s);
        const Star *star = &guess->star[s];
        list_overhangs(params, name, star, likely_bulk(params), &faults);
        list_coarseness(params, name, star, resolution_advised(params, star), &faults);
    }
    return faults;
}

static bool refuse_grid(const Params *params, const Equilibrium *guess, Error *error) {
    error_set(error, "this grid will not do:%s", list_faults(params, guess).text);
    return offer_grid(params, guess, error);
}

static bool check_cores(const Params *params, const Equilibrium *guess, Error *error) {
    for (int s = 0; s < guess->star_count; s++) {
        if (params_star_kind(params, params_star_keys(params, s)) != STAR_PROFILE)
            continue;
        const Profile *profile = model_profile(params, s, error);
        const double cell = profile->radius / resolution_of(params, &guess->star[s]);
        if (!profile_check_resolved(profile, star_name(guess->star_count, s), cell, error))
            return error_add(error, ": set grid.cells_per_radius to that");
    }
    return true;
}

bool room_check(const Params *params, Error *error) {
    Equilibrium guess;
    return guess_stars(params, &guess, error) && models_check_species(params, error) &&
           (!is_hopeless(params, &guess) || refuse_grid(params, &guess, error)) &&
           check_cores(params, &guess, error);
}

bool room_explain_failure(const Params *params, const Equilibrium *equilibrium, Error *error) {
    Equilibrium guess;
    if (!guess_stars(params, &guess, error))
        return false;
    /* The stars of both schemes are found alike, so only the balanced one's needs are the SCF's. */
    Params for_scf = *params;
    for_scf.gas.scheme = SCHEME_BALANCED;
    if (*list_faults(&for_scf, &guess).text) {
        /* On too few cells a star may swell to an edge that is not to blame. */
        const bool ran_away = equilibrium->spills && stars_fit(params, &guess, likely_bulk(params));
        const Error cause = ran_away ? (Error){"the SCF found no equilibrium"} : *error;
        error_set(error, "%s\nthis grid will not do:%s", cause.text,
                  list_faults(params, &guess).text);
        return offer_grid(params, &guess, error);
    }
    return equilibrium->spills && offer_grid(params, &guess, error);
}

bool room_check_resolution(const Params *params, Error *warning) {
    Equilibrium guess;
    Error faults = {""};
    if (!guess_stars(params, &guess, warning))
        return false;
    for (int s = 0; s < guess.star_count; s++)
        list_coarseness(params, star_name(guess.star_count, s), &guess.star[s],
                        resolution_advised(params, &guess.star[s]), &faults);
    if (!*faults.text)
        return true;
    error_set(warning, "the grid is coarse for the %s scheme:%s",
              params->gas.scheme == SCHEME_CENTRAL ? "central" : "balanced", faults.text);
    return offer_grid(params, &guess, warning);
}
