/* From a config and the command line to checked parameters. */
#include "params/params.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/memory.h"
#include "core/text/text.h"
#include "params/advice.h"
#include "params/check.h"
#include "params/derive/quantities.h"
#include "params/derive/scaled.h"
#include "params/derive/stars.h"
#include "params/derive/zone.h"
#include "params/ini_file.h"
#include "params/names.h"
#include "params/resolve.h"
#include "params/value.h"

static bool read_entry(void *context, const IniEntry *entry, Error *error) {
    Draft *draft = context;
    if (!entry->key)
        return params_names_check_section(entry->section, error);
    const Key *key = params_names_find_key(entry->section, entry->key, error);
    if (!key)
        return false;
    /* Only text can hold these marks, so elsewhere a comment may touch the value. */
    if (key->type != KEY_TEXT)
        entry->value[strcspn(entry->value, "#;")] = '\0';
    key = quantities_key_for(key, entry->value);
    Origin *origin = &draft->origins[key - params_keys];
    if (origin->line > 0)
        return error_set(error, "duplicate key %s.%s: line %d already sets it", key->section,
                         key->name, origin->line);
    origin->line = entry->line;
    return key->type == KEY_TEXT ? params_value_parse(draft->params, key, entry->value, error)
                                 : quantities_parse(draft, key, text_trim(entry->value), error);
}

static bool read_config(Draft *draft, Error *error) {
    if (!ini_file_read(draft->path, read_entry, draft, error))
        return false;
    for (int k = 0; k < params_key_count; k++)
        if (draft->origins[k].line > 0)
            return true;
    return error_set(error, "%s is empty: a config needs at least problem.name", draft->path);
}

static char *copy_of(const char *text) {
    const size_t size = strlen(text) + 1;
    return memcpy(ALLOCATE(char, size), text, size);
}

/* The run's folder may have been moved, and leave to overwrite was given for its start only. */
static bool read_saved_config(Draft *draft, const ParamsSource *source, Error *error) {
    Params *params = draft->params;
    char *text = copy_of(source->saved_text);
    /* In a checkpoint that is older than these keys. */
    params->gas.thin_density = 0.0;
    params->gas.ceiling_share = THIN_SHARE;
    const bool ok = ini_text_read(text, draft->path, read_entry, draft, error);
    free(text);
    params->output.overwrite = false;
    return ok && params_value_parse(params, params_draft_key(draft, params->output.dir),
                                    source->saved_in, error);
}

/* Cuts up `copy`. The shell has dealt with quotes, so a path is taken exactly as it comes. */
static bool parse_override(Draft *draft, const char *argument, char *copy, Error *error) {
    char *value = strchr(copy, '=');
    if (!value || value == copy)
        return error_set(error, "expected section.key=value, with no spaces around the =");
    *value++ = '\0';
    char *name = copy;
    const char *section = strchr(name, '.') ? text_trim(strsep(&name, ".")) : "";
    const Key *key = params_names_find_key(section, text_trim(name), error);
    if (!key)
        return false;
    key = quantities_key_for(key, value);
    draft->origins[key - params_keys].argument = argument;
    return quantities_parse(draft, key, key->is_path ? value : text_trim(value), error);
}

static bool read_override(Draft *draft, const char *argument, Error *error) {
    char *copy = copy_of(argument);
    Error cause;
    const bool ok = parse_override(draft, argument, copy, &cause);
    free(copy);
    return ok || error_set(error, "argument '%.200s': %s", argument, cause.text);
}

static bool is_overridden_by_number(const Draft *draft, const double *member) {
    const bool is_auto = params_draft_key(draft, member)->word == OR_AUTO && *member == 0;
    return params_draft_is_overridden(draft, member) && isfinite(*member) && !is_auto;
}

/* Of two keys that say one thing, an override of either replaces the other. */
static void replace_alternative(Draft *draft, const double *one, const double *other) {
    if (is_overridden_by_number(draft, one) && !params_draft_is_overridden(draft, other))
        params_draft_forget(draft, other);
    if (is_overridden_by_number(draft, other) && !params_draft_is_overridden(draft, one))
        params_draft_forget(draft, one);
}

/* Overriding the problem or the equation of state keeps the rest of the config, and drops the keys
 * that only the old one had. */
static bool is_replaced(const Draft *draft, const Params *config, const Key *key) {
    return params_key_applies(key, config) && !params_key_applies(key, draft->params) &&
           !params_draft_is_overridden(draft, params_draft_member(draft, key));
}

static void drop_replaced_keys(Draft *draft, const Params *config) {
    for (const Key *key = params_keys; key < params_keys + params_key_count; key++)
        if (is_replaced(draft, config, key))
            params_draft_forget(draft, params_draft_member(draft, key));
}

static void warn_of_dropped_keys(const Draft *draft, const ParamsSource *source,
                                 const Params *config) {
    for (const Key *key = params_keys; key < params_keys + params_key_count; key++) {
        const void *member = params_draft_member(draft, key);
        if (is_replaced(draft, config, key) && params_draft_is_set(draft, member))
            params_warn(source, "%s is not used with %s", params_draft_cite(draft, member).text,
                        params_draft_cite(draft, &draft->params->gas.eos).text);
    }
}

/* A snapshot that takes the place of a config's stars has the units and the grid that they imply.
 */
static bool derive_for_snapshot(Draft *draft, const ParamsSource *source, const Params *config,
                                Error *error) {
    Params *params = draft->params;
    const bool is_open = params->grid.centre == CENTRE_AUTO;
    if (is_open && source->hints_of_file)
        params->grid.centre = source->hints_of_file(params->problem.file).is_centred
                                  ? CENTRE_ACCRETOR
                                  : CENTRE_OF_MASS;
    params->problem.name = config->problem.name;
    drop_replaced_keys(draft, config);
    /* The stars needed gravity, but their snapshot may do without. */
    const bool is_weightless =
        params_draft_is_set(draft, &params->gravity.enabled) && !params->gravity.enabled;
    params->gravity.enabled = true;
    if (!stars_derive(draft, source, error))
        return false;
    params->gravity.enabled = !is_weightless;
    if (is_open && is_weightless)
        params->grid.centre = CENTRE_OF_MASS;
    const Params with_stars = *params;
    params->problem.name = PROBLEM_FILE;
    params_draft_forget(draft, &params->grid.cells_per_radius);
    if (!params_has_point_mass(params))
        params_draft_forget(draft, &params->accretor.radius);
    drop_replaced_keys(draft, &with_stars);
    return true;
}

static bool override_and_derive(Draft *draft, const ParamsSource *source, Error *error) {
    Params *params = draft->params;
    const bool config_has_problem = params_draft_is_set(draft, &params->problem.name);
    const Params config = *params;
    for (int i = 0; i < source->override_count; i++)
        if (!read_override(draft, source->overrides[i], error))
            return false;
    if (!params_resolve_paths(draft, error))
        return false;
    replace_alternative(draft, &params->time.end, &params->time.orbits);
    replace_alternative(draft, &params->output.snapshot_every, &params->output.snapshot_orbits);
    replace_alternative(draft, &params->binary.donor_fill, &params->binary.transfer_rate);
    replace_alternative(draft, &params->binary.separation, &params->binary.period);
    replace_alternative(draft, &params->donor.temperature, &params->donor.radius);
    if (!params_has_point_mass(params)) {
        replace_alternative(draft, &params->accretor.temperature, &params->accretor.radius);
        replace_alternative(draft, &params->binary.accretor_density, &params->accretor.radius);
    }
    if (params_has_stars(&config) && params->problem.name == PROBLEM_FILE)
        return derive_for_snapshot(draft, source, &config, error);
    if (config_has_problem && config.problem.name == params->problem.name)
        warn_of_dropped_keys(draft, source, &config);
    if (config_has_problem)
        drop_replaced_keys(draft, &config);
    return zone_derive(draft, source, error) && stars_derive(draft, source, error);
}

static void fit_initial_state(Draft *draft, const ParamsSource *source) {
    const Scales scales = source->scales_of ? source->scales_of(draft->params) : (Scales){0};
    if (source->scales_of)
        scaled_resolve(draft, scales);
    params_advise(draft, source, scales);
}

bool params_load_from(Params *params, const ParamsSource *source, Error *error) {
    params_defaults(params);
    Draft draft = {params, source->path, ALLOCATE(Origin, params_key_count)};
    const bool ok = (source->saved_text ? read_saved_config(&draft, source, error)
                                        : read_config(&draft, error)) &&
                    override_and_derive(&draft, source, error) &&
                    params_resolve(&draft, source, error) && params_check(&draft, source, error);
    if (ok)
        fit_initial_state(&draft, source);
    free(draft.origins);
    return ok;
}

bool params_load(Params *params, const char *path, int override_count, char *const overrides[],
                 Error *error) {
    const ParamsSource source = {
        .path = path, .override_count = override_count, .overrides = overrides};
    return params_load_from(params, &source, error);
}
