#include "params/resolve.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "core/text/text.h"
#include "params/scalars.h"
#include "params/value.h"

/* Goes through the parser, so that the joined path meets the same limits as a typed one. */
static bool join_path(Draft *draft, const char *member, const char *folder, const char *rest,
                      Error *error) {
    char path[2 * PARAMS_TEXT_MAX + 1];
    snprintf(path, sizeof path, "%s/%s", strcmp(folder, "/") == 0 ? "" : folder, rest);
    return params_value_parse(draft->params, params_draft_key(draft, member), path, error);
}

/* The shell expands the tilde neither in a config nor in output.dir=~/runs. */
static bool expand_home(Draft *draft, Error *error) {
    const char *home = getenv("HOME");
    for (const Key *key = params_keys; key < params_keys + params_key_count; key++) {
        const char *path = params_draft_member(draft, key);
        if (!key->is_path || !text_starts_with(path, "~/"))
            continue;
        if (!home || !*home)
            return error_set(error, "%s needs HOME to be set", params_draft_cite(draft, path).text);
        if (!join_path(draft, path, home, path + strlen("~/"), error))
            return false;
    }
    return true;
}

static bool make_absolute(Draft *draft, const char *path, Error *error) {
    if (!params_names_file(path) || *path == '/')
        return true;
    char folder[PARAMS_TEXT_MAX];
    if (!getcwd(folder, sizeof folder))
        return error_set(error, "%s is relative, and the working directory is unknown: %s",
                         params_draft_cite(draft, path).text, strerror(errno));
    return join_path(draft, path, folder, path, error);
}

bool params_resolve_paths(Draft *draft, Error *error) {
    Params *params = draft->params;
    return expand_home(draft, error) && make_absolute(draft, params->problem.file, error) &&
           make_absolute(draft, params->star.profile, error) &&
           make_absolute(draft, params->donor.profile, error) &&
           make_absolute(draft, params->accretor.profile, error);
}

static bool name_output_after_config(Draft *draft, Error *error) {
    if (params_draft_is_set(draft, draft->params->output.dir))
        return true;
    const char *slash = strrchr(draft->path, '/');
    char stem[PARAMS_TEXT_MAX];
    snprintf(stem, sizeof stem, "%s", slash ? slash + 1 : draft->path);
    char *extension = strrchr(stem + strspn(stem, "."), '.');
    if (extension)
        *extension = '\0';
    return join_path(draft, draft->params->output.dir, "runs", stem, error);
}

static void resolve_gamma(Draft *draft) {
    Params *params = draft->params;
    const double *index = params_stellar_index(params);
    if (params->gas.energy_scheme == ENERGY_POLYTROPIC && index &&
        !params_draft_is_set(draft, &params->gas.gamma))
        params->gas.gamma = 1.0 + 1.0 / *index;
}

static void resolve_diagnostics(Draft *draft, FileHints file) {
    Params *params = draft->params;
    const ProblemName problem = params->problem.name;
    const bool has_two_stars = problem == PROBLEM_BINARY || file.has_tracer;
    if (!params_draft_is_set(draft, &params->gas.tracer))
        params->gas.tracer = has_two_stars || params->output.diagnostics == DIAGNOSTICS_BINARY;
    if (params_draft_is_set(draft, &params->output.diagnostics))
        return;
    if (has_two_stars && params->gas.tracer && params->gravity.enabled)
        params->output.diagnostics = DIAGNOSTICS_BINARY;
    else if (params_has_stars(params))
        params->output.diagnostics = DIAGNOSTICS_CENTRE;
}

/* A checkpoint that does not name these keys was written before there was any choice. */
static void keep_old_numerics(Draft *draft) {
    Params *params = draft->params;
    if (!params_draft_is_set(draft, &params->gas.scheme))
        params->gas.scheme = SCHEME_CENTRAL;
    if (!params_draft_is_set(draft, &params->gravity.inner_stages))
        params->gravity.inner_stages = INNER_STAGES_SOLVED;
}

static double reference_index(const Params *params, FileHints file) {
    const double *of_stars = params_stellar_index(params);
    if (of_stars)
        return *of_stars;
    /* Rounded, so that gamma = 5/3 gives exactly 3/2. */
    const double isentropic = round(1e9 / (params->gas.gamma - 1.0)) / 1e9;
    return file.reference_index > 0.0 ? file.reference_index : fmin(fmax(isentropic, 0.25), 10.0);
}

static void resolve_numerics(Params *params, FileHints file) {
    if (params->gas.scheme == SCHEME_AUTO)
        params->gas.scheme = params_is_balanced(params) ? SCHEME_BALANCED : SCHEME_CENTRAL;
    const bool balanced = params->gas.scheme == SCHEME_BALANCED;
    if (params->time.integrator == INTEGRATOR_AUTO)
        params->time.integrator = balanced ? INTEGRATOR_RK43 : INTEGRATOR_RK3;
    if (params->gravity.inner_stages == INNER_STAGES_AUTO)
        params->gravity.inner_stages = balanced ? INNER_STAGES_EXTRAPOLATED : INNER_STAGES_SOLVED;
    const bool is_binary =
        params->problem.name == PROBLEM_BINARY ||
        (params->output.diagnostics == DIAGNOSTICS_BINARY && params->grid.omega != 0);
    if (params->grid.follow_orbit == FOLLOW_AUTO)
        params->grid.follow_orbit =
            balanced && is_binary && params->gas.tracer ? FOLLOW_TRUE : FOLLOW_FALSE;
    if (balanced && params->gas.eos == EOS_IDEAL && params->gas.reference_index == 0 &&
        !params_has_layers(params))
        params->gas.reference_index = reference_index(params, file);
}

/* The balanced scheme holds a star still if it is exact, and at rest on the grid. */
static void resolve_equilibrium(Draft *draft) {
    Params *params = draft->params;
    if (params->gas.scheme != SCHEME_BALANCED)
        return;
    if (params_lone_star_spins(params) && !params_draft_is_set(draft, &params->grid.omega))
        params->grid.omega = INFINITY;
    if (params_has_stars(params) && !params_draft_is_set(draft, &params->scf.tolerance))
        params->scf.tolerance = params->gravity.solver == GRAVITY_CG
                                    ? 10 * fmax(params->gravity.tolerance, 1e-13)
                                : params_has_layers(params) ? 1e-9
                                                            : 1e-13;
}

/* Finer grids grow more gently, so that refining converges in the stretched cells too. */
static void resolve_growth(Params *params) {
    if (isfinite(params->grid.extent) && params->grid.growth == 0)
        params->grid.growth = fmin(1.0 + 16.0 / fmax(params->grid.nr, params->grid.nz), 1.4);
}

bool params_resolve(Draft *draft, const ParamsSource *source, Error *error) {
    Params *params = draft->params;
    if (params->grid.equatorial_symmetry && !params_draft_is_set(draft, &params->boundary.z_lower))
        params->boundary.z_lower = BOUNDARY_REFLECT;
    if (params->problem.name == PROBLEM_MARSHAK &&
        !params_draft_is_set(draft, &params->gas.hydrodynamics))
        params->gas.hydrodynamics = false;
    if (params->output.snapshot_every == 0)
        params->output.snapshot_every = INFINITY;
    if (params->output.snapshot_orbits == 0)
        params->output.snapshot_orbits = INFINITY;
    resolve_gamma(draft);
    if (!name_output_after_config(draft, error))
        return false;

    const FileHints file = source->hints_of_file && params->problem.name == PROBLEM_FILE
                               ? source->hints_of_file(params->problem.file)
                               : (FileHints){0};
    if (!params_draft_is_set(draft, &params->grid.omega) ||
        (isinf(params->grid.omega) && !params_lone_star_spins(params)))
        params->grid.omega = file.omega;
    if (file.has_point_mass && !params_draft_is_set(draft, &params->accretor.point_mass))
        params->accretor.point_mass = true;
    /* A checkpoint that does not name these keys has neither the tracer nor the columns. */
    if (source->saved_text)
        keep_old_numerics(draft);
    else
        resolve_diagnostics(draft, file);
    if (!species_adopt(params, params->gas.eos == EOS_STELLAR ? &file.species : &(Species){0},
                       error))
        return false;
    resolve_numerics(params, file);
    if (params->grid.centre == CENTRE_AUTO)
        params->grid.centre =
            file.is_centred && params->gravity.enabled ? CENTRE_ACCRETOR : CENTRE_OF_MASS;
    params->grid.grading = fmax(params->grid.grading, 1.0);
    resolve_equilibrium(draft);
    resolve_growth(params);
    return true;
}
