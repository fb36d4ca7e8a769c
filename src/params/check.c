#include "params/check.h"

#include <math.h>

#include "params/check_stars.h"
#include "params/units.h"

#define conflict params_draft_conflict

static bool check_keys_apply(const Draft *draft, Error *error) {
    const Params *params = draft->params;
    if (!params_draft_is_set(draft, &params->problem.name))
        return error_set(error, "%s: problem.name is missing; `lobeflow params` lists the choices",
                         draft->path);
    for (const Key *key = params_keys; key < params_keys + params_key_count; key++) {
        const void *member = params_draft_member(draft, key);
        if (!params_draft_is_set(draft, member) || params_key_applies(key, params))
            continue;
        if (params_key_suits_problem(key, params->problem.name))
            return conflict(draft, member, "does not apply to", &params->gas.eos, error);
        return conflict(draft, member, "does not apply to", &params->problem.name, error);
    }
    return true;
}

static bool check_grid(const Draft *draft, Error *error) {
    const Params *params = draft->params;
    if (params->grid.nphi % 2 != 0)
        return error_set(error, "%s must be even, so that each cell faces another across the axis",
                         params_draft_cite(draft, &params->grid.nphi).text);
    if (params->grid.equatorial_symmetry && params->grid.z_min != 0)
        return conflict(draft, &params->grid.z_min, "must be 0 with",
                        &params->grid.equatorial_symmetry, error);
    if (params->grid.z_max <= params->grid.z_min)
        return conflict(draft, &params->grid.z_max, "must be above", &params->grid.z_min, error);
    return true;
}

static bool check_stretching(const Draft *draft, Error *error) {
    const Params *params = draft->params;
    const double *extent = &params->grid.extent;
    if (isinf(*extent))
        return true;
    if (*extent < params->grid.r_max && *extent < params->grid.z_max)
        return conflict(draft, extent, "adds no cells: it lies within grid.z_max and",
                        &params->grid.r_max, error);
    if (params->gravity.enabled && params->gravity.solver == GRAVITY_CG)
        return conflict(draft, extent, "needs the direct solver: only even cells will do for",
                        &params->gravity.solver, error);
    return true;
}

static bool check_grading(const Draft *draft, Error *error) {
    const Params *params = draft->params;
    const double *key = params->grid.belt > 1 ? &params->grid.belt : &params->grid.grading;
    if (*key <= 1)
        return true;
    if (params->problem.name == PROBLEM_BINARY && params->grid.centre != CENTRE_ACCRETOR)
        return conflict(draft, key, "needs the accretor on the axis, but", &params->grid.centre,
                        error);
    if (params->grid.fine_radius == 0)
        return conflict(draft, key, "needs a length for", &params->grid.fine_radius, error);
    if (params->boundary.z_lower == BOUNDARY_PERIODIC)
        return conflict(draft, key, "cannot be used with", &params->boundary.z_lower, error);
    if (params->gravity.enabled && params->gravity.solver == GRAVITY_CG)
        return conflict(draft, key, "needs the direct solver: only even cells will do for",
                        &params->gravity.solver, error);
    return true;
}

static bool check_boundaries(const Draft *draft, Error *error) {
    const Params *params = draft->params;
    const Boundary *lower = &params->boundary.z_lower, *upper = &params->boundary.z_upper;
    const bool *symmetry = &params->grid.equatorial_symmetry;
    if (params->boundary.r_outer == BOUNDARY_PERIODIC)
        return error_set(error, "%s is impossible: only z can be periodic",
                         params_draft_cite(draft, &params->boundary.r_outer).text);
    if (*symmetry && *lower != BOUNDARY_REFLECT)
        return conflict(draft, lower, "must be reflect with", symmetry, error);
    if (*symmetry && *upper == BOUNDARY_PERIODIC)
        return conflict(draft, upper, "cannot be used with", symmetry, error);
    if ((*lower == BOUNDARY_PERIODIC) != (*upper == BOUNDARY_PERIODIC))
        return conflict(draft, lower, "must be periodic together with", upper, error);
    if (*lower == BOUNDARY_PERIODIC && params->gravity.enabled)
        return conflict(draft, lower, "cannot be used with the isolated gravity of",
                        &params->gravity.enabled, error);
    return true;
}

static bool check_still_gas(const Draft *draft, Error *error) {
    const Params *params = draft->params;
    const bool *moves = &params->gas.hydrodynamics;
    if (*moves)
        return (params->problem.name != PROBLEM_MARSHAK && params->problem.name != PROBLEM_ZONE) ||
               conflict(draft, moves, "must be false for", &params->problem.name, error);
    if (!params->radiation.enabled && !params_burns(params) && params->problem.name != PROBLEM_ZONE)
        return conflict(draft, moves, "leaves nothing to evolve with", &params->radiation.enabled,
                        error);
    if (params->gravity.enabled)
        return conflict(draft, moves, "cannot be used with", &params->gravity.enabled, error);
    if (isinf(params->time.max_dt) && isinf(params->time.first_dt))
        return error_set(error, "%s needs time.max_dt or time.first_dt: nothing else sets the step",
                         params_draft_cite(draft, moves).text);
    return true;
}

static bool check_gas(const Draft *draft, Error *error) {
    const Params *params = draft->params;
    const EnergyScheme *scheme = &params->gas.energy_scheme;
    const EquationOfState *eos = &params->gas.eos;
    const double *index = params_stellar_index(params);
    if (*scheme == ENERGY_POLYTROPIC && params->radiation.enabled)
        return conflict(draft, scheme, "exchanges no heat, and cannot be used with",
                        &params->radiation.enabled, error);
    if (*scheme == ENERGY_POLYTROPIC && params_has_layers(params))
        return error_set(error, "%s has one index, and cannot hold layered stars",
                         params_draft_cite(draft, scheme).text);
    if (*scheme == ENERGY_POLYTROPIC && index &&
        fabs(params->gas.gamma - 1.0 - 1.0 / *index) > 1e-6)
        return conflict(draft, &params->gas.gamma, "must be 1 + 1/n in the polytropic scheme, with",
                        index, error);
    if (*eos != EOS_IDEAL && (params->problem.name == PROBLEM_MARSHAK ||
                              params->problem.name == PROBLEM_RADIATING_SHOCK))
        return conflict(draft, eos, "cannot be used with", &params->problem.name, error);
    return true;
}

static bool check_stellar_matter(const Draft *draft, Error *error) {
    const Params *params = draft->params;
    const EquationOfState *eos = &params->gas.eos;
    const Species species = params_species(params);
    if (*eos != EOS_STELLAR)
        return true;
    if (params->problem.name == PROBLEM_POLYTROPE)
        return conflict(draft, eos, "makes stars with problem.name = star or binary, and not",
                        &params->problem.name, error);
    if (species.count == 0)
        return error_set(
            error,
            "%s needs to know what the gas is made of: name it, as in gas.species = c12, o16",
            params_draft_cite(draft, eos).text);
    if (params->gas.energy_scheme == ENERGY_POLYTROPIC)
        return conflict(draft, &params->gas.energy_scheme, "cannot be used with", eos, error);
    const struct {
        const double *given;
        double in_cgs;
    } constants[] = {{&params->gravity.G, CGS_GRAVITATION},
                     {&params->radiation.c, CGS_LIGHT_SPEED},
                     {&params->radiation.sigma, CGS_STEFAN_BOLTZMANN}};
    for (size_t i = 0; i < sizeof constants / sizeof *constants; i++)
        if (!units_agree(*constants[i].given, constants[i].in_cgs))
            return conflict(draft, constants[i].given, "must be in cgs, or left out, with", eos,
                            error);
    return true;
}

static bool check_diagnostics(const Draft *draft, Error *error) {
    const Params *params = draft->params;
    const DiagnosticsChoice *choice = &params->output.diagnostics;
    if (*choice == DIAGNOSTICS_BINARY && !params->gas.tracer)
        return conflict(draft, choice, "tells the stars apart by the tracer, but",
                        &params->gas.tracer, error);
    if (*choice == DIAGNOSTICS_BINARY && !params->gravity.enabled)
        return conflict(draft, choice, "needs gravity, but", &params->gravity.enabled, error);
    if ((params->units.length > 0) != (params->units.mass > 0))
        return conflict(draft, &params->units.length, "must be given together with",
                        &params->units.mass, error);
    return true;
}

static bool check_observer(const Draft *draft, Error *error) {
    const double *distance = &draft->params->observer.distance;
    return *distance > SOLAR_RADIUS || error_set(error,
                                                 "%s is nearer than the Sun's radius. A bare "
                                                 "number is in cm: give a unit, as in 2.34 kpc",
                                                 params_draft_cite(draft, distance).text);
}

static bool check_orbits(const Draft *draft, const double *orbits, const double *time,
                         Error *error) {
    const Params *params = draft->params;
    if (isinf(*orbits))
        return true;
    if (isfinite(*time))
        return conflict(draft, orbits, "cannot be given together with", time, error);
    if (params->problem.name != PROBLEM_BINARY && params->grid.omega == 0)
        return conflict(draft, orbits, "needs a binary or a rotating grid, but",
                        &params->grid.omega, error);
    return true;
}

static bool check_time(const Draft *draft, Error *error) {
    const Params *params = draft->params;
    /* Only the balanced scheme takes back the torque of a potential that is not quite the gas's. */
    if (params->gravity.inner_stages == INNER_STAGES_EXTRAPOLATED && !params_is_balanced(params))
        return conflict(draft, &params->gravity.inner_stages,
                        "would not conserve angular momentum with", &params->gas.scheme, error);
    return check_orbits(draft, &params->time.orbits, &params->time.end, error) &&
           check_orbits(draft, &params->output.snapshot_orbits, &params->output.snapshot_every,
                        error);
}

static bool check_tracer(const Draft *draft, Error *error) {
    const Params *params = draft->params;
    if (params->problem.name == PROBLEM_BINARY && params_has_layers(params) &&
        params->gas.scheme == SCHEME_BALANCED && params->gas.reference_index == 0 &&
        !params->gas.tracer)
        return error_set(error,
                         "%s will not do for layered stars: each is held by its own table, and the "
                         "tracer says whose gas is where",
                         params_draft_cite(draft, &params->gas.tracer).text);
    return true;
}

static bool check_reach(const Draft *draft, Error *error) {
    const double most_reach = 1e4, most_added = 2000;
    const Params *params = draft->params;
    const double *extent = &params->grid.extent;
    const double size = fmax(params->grid.r_max, params->grid.z_max - params->grid.z_min);
    if (isfinite(*extent) && *extent > most_reach * size)
        return error_set(
            error, "%s is beyond the limit of %g times the size of the main grid, which is %g",
            params_draft_cite(draft, extent).text, most_reach, size);
    const double gap = (*extent / size - 1.0) * fmin(params->grid.nr, params->grid.nz),
                 growth = params->grid.growth;
    const double added = growth > 1.0 ? log1p(gap * (1.0 - 1.0 / growth)) / log(growth) : gap;
    if (isfinite(*extent) && added > most_added)
        return error_set(error,
                         "%s takes over %.0f more cells along an axis, and the limit is %.0f: "
                         "lower it, or raise %s",
                         params_draft_cite(draft, extent).text, added, most_added,
                         params_draft_cite(draft, &params->grid.growth).text);
    return true;
}

bool params_check(const Draft *draft, const ParamsSource *source, Error *error) {
    return check_keys_apply(draft, error) && params_check_stars(draft, error) &&
           check_grid(draft, error) && check_stretching(draft, error) &&
           check_grading(draft, error) && check_boundaries(draft, error) &&
           check_still_gas(draft, error) && check_gas(draft, error) &&
           check_stellar_matter(draft, error) &&
           (!source->check_operators || source->check_operators(draft, error)) &&
           check_diagnostics(draft, error) && check_observer(draft, error) &&
           check_time(draft, error) &&
           /* A run that has begun goes on. */
           (source->saved_text || (check_tracer(draft, error) && check_reach(draft, error)));
}
