#include "params/derive/quantities.h"

#include <ctype.h>
#include <string.h>

#include "core/text/text.h"
#include "params/advice.h"
#include "params/names.h"
#include "params/units.h"
#include "params/value.h"

/* The other names are as spelling_of() leaves them. */
static const Unit units[] = {
    {"Msun", "msun msol msolar solmass solarmass solarmasses m\u2609 m\u2299", IS_MASS, SOLAR_MASS},
    {"kg", "kg", IS_MASS, 1e3},
    {"g", "g", IS_MASS, 1.0},
    {"Rsun", "rsun rsol rsolar solrad solarradius solarradii r\u2609 r\u2299", IS_LENGTH,
     SOLAR_RADIUS},
    {"Mpc", "mpc", IS_LENGTH, 1e6 * PARSEC},
    {"kpc", "kpc", IS_LENGTH, 1e3 * PARSEC},
    {"pc", "pc parsec parsecs", IS_LENGTH, PARSEC},
    {"au", "au", IS_LENGTH, 1.495978707e13},
    {"km", "km", IS_LENGTH, 1e5},
    {"m", "m", IS_LENGTH, 1e2},
    {"cm", "cm", IS_LENGTH, 1.0},
    {"yr", "yr year years", IS_TIME, 3.15576e7},
    {"d", "d day days", IS_TIME, 86400.0},
    {"h", "h hr hour hours", IS_TIME, 3600.0},
    {"min", "min minute minutes", IS_TIME, 60.0},
    {"s", "s sec second seconds", IS_TIME, 1.0},
    {"K", "k kelvin", IS_TEMPERATURE, 1.0},
    {"deg", "deg degree degrees \u00b0", IS_ANGLE, 1.0},
};
enum { UNITS = sizeof units / sizeof *units, LONGEST_UNIT = 40 };

static const char *const dimension_names[] = {[IS_MASS] = "mass",
                                              [IS_LENGTH] = "length",
                                              [IS_TIME] = "time",
                                              [IS_TEMPERATURE] = "temperature",
                                              [IS_ANGLE] = "angle"};

static Dimension dimension_of(const Key *key) {
    return key->dimension == IS_WALL_TIME ? IS_TIME : key->dimension;
}

/* In lower case, with neither spaces nor underscores. */
static void spelling_of(const char *name, char spelling[LONGEST_UNIT]) {
    int length = 0;
    for (; *name && length < LONGEST_UNIT - 1; name++)
        if (!strchr(" \t_", *name))
            spelling[length++] = (char)tolower((unsigned char)*name);
    spelling[length] = '\0';
}

static const Unit *unit_named(const char *name) {
    char spelling[LONGEST_UNIT];
    spelling_of(name, spelling);
    for (const Unit *unit = units; unit < units + UNITS; unit++)
        if (text_lists(unit->other_names, spelling))
            return unit;
    return NULL;
}

static bool refuse_unit(const Key *key, const char *text, const char *name, Error *error) {
    char choices[100] = "";
    for (const Unit *unit = units; unit < units + UNITS; unit++)
        if (unit->dimension == dimension_of(key)) {
            text_append(choices, sizeof choices, *choices ? ", " : "");
            text_append(choices, sizeof choices, unit->name);
        }
    text_append(choices, sizeof choices, key->in_orbits ? ", orbits" : "");
    return error_set(error,
                     "%s.%s = '%.80s' has '%.40s' after the number, which is none of the units of "
                     "%s: %s",
                     key->section, key->name, text, name, dimension_names[dimension_of(key)],
                     choices);
}

/* Where the last digit ends, or the point after it. It is 0 if there is no digit. */
static size_t end_of_number(const char *text) {
    size_t end = strlen(text);
    while (end > 0 && !isdigit((unsigned char)text[end - 1]))
        end--;
    return end + (end > 0 && text[end] == '.');
}

const Key *quantities_key_for(const Key *key, char *text) {
    const size_t end = end_of_number(text);
    char spelling[LONGEST_UNIT];
    spelling_of(text + end, spelling);
    if (!key->in_orbits || end == 0 || !text_lists("orbit orbits", spelling + (*spelling == '*')))
        return key;
    text[end] = '\0';
    Error unused;
    return params_names_find_key(key->section, key->in_orbits, &unused);
}

bool quantities_parse(Draft *draft, const Key *key, const char *text, Error *error) {
    const Unit **unit = &draft->origins[key - params_keys].unit;
    const size_t end = end_of_number(text);
    *unit = NULL;
    if (key->dimension == NO_UNITS || end == 0 || !text[end] || strlen(text) >= PARAMS_TEXT_MAX)
        return params_value_parse(draft->params, key, text, error);

    ValueText number, rest;
    snprintf(number.text, sizeof number.text, "%.*s", (int)end, text);
    snprintf(rest.text, sizeof rest.text, "%s", text + end);
    char *name = text_trim(rest.text);
    name = text_trim(name + (*name == '*'));
    *unit = unit_named(name);
    if (!*unit || (*unit)->dimension != dimension_of(key))
        return refuse_unit(key, text, name, error);
    return params_value_parse(draft->params, key, number.text, error);
}

static double *number_of(const Draft *draft, const Key *key) {
    return (double *)((char *)draft->params + key->offset);
}

/* The keys of [units] and [observer] are in cgs, whatever the run is in. */
static bool is_in_run_units(const Key *key) {
    return key->dimension != NO_UNITS && key->dimension != IS_WALL_TIME &&
           !text_lists("units observer", key->section);
}

/* The first mass or length that was given with a unit, or without one; or NULL. */
static const double *first_given(const Draft *draft, bool with_unit) {
    for (const Key *key = params_keys; key < params_keys + params_key_count; key++) {
        if (!is_in_run_units(key) || key->dimension > IS_LENGTH ||
            !params_key_applies(key, draft->params))
            continue;
        const double *number = number_of(draft, key);
        const bool has_unit = params_draft_origin(draft, number)->unit != NULL;
        const bool needs_unit =
            params_draft_is_set(draft, number) && *number != 0 && isfinite(*number);
        if (with_unit ? has_unit : needs_unit && !has_unit)
            return number;
    }
    return NULL;
}

/* Whether G may be taken to be in cgs. A bare mass or length could be in any units, unless the
 * other constants are in cgs too. */
static bool asks_for_cgs(const Draft *draft) {
    const Params *params = draft->params;
    if (!params->gravity.enabled || params_draft_is_set(draft, &params->gravity.G) ||
        params->units.length > 0 || params->units.mass > 0)
        return false;
    const bool has_units =
        first_given(draft, true) != NULL || params_names_file(params->star.profile) ||
        params_names_file(params->donor.profile) || params_names_file(params->accretor.profile);
    if (!units_follow_from_constants(params))
        return has_units && !first_given(draft, false);
    Params in_cgs = *params;
    in_cgs.gravity.G = CGS_GRAVITATION;
    return units_are_cgs(units_of(&in_cgs)) && (has_units || params->grid.cells_per_radius > 0);
}

static void adopt_cgs(Draft *draft) {
    const double carbon_and_oxygen = 14.0; /* the ions alone */
    Params *params = draft->params;
    params->gravity.G = CGS_GRAVITATION;
    if (params_draft_is_set(draft, &params->gas.gas_constant))
        return;
    if (params->gas.eos == EOS_WHITE_DWARF &&
        !params_draft_is_set(draft, &params->units.molecular_weight))
        params->units.molecular_weight = carbon_and_oxygen;
    params->gas.gas_constant = CGS_GAS_CONSTANT / params->units.molecular_weight;
}

/* The constants decide what the run does, and [units] only how it is reported. So they win. */
static void overrule_named_units(Draft *draft, const ParamsSource *source) {
    Params *params = draft->params;
    const bool by_constants = units_follow_from_constants(params);
    const Units true_units = by_constants ? units_of(params) : units_named_by_G(params);
    const double length = params->units.length, mass = params->units.mass;
    if (!true_units.fixed_by || (length > 0) != (mass > 0))
        return;
    /* A few digits of each constant leave the units some per cent apart. */
    if (length > 0 &&
        (fabs(length / true_units.length - 1) > 0.03 || fabs(mass / true_units.mass - 1) > 0.03))
        params_warn(source,
                    "%s and %s contradict the constants, and are ignored: by %s%s, the units are "
                    "%.4g cm and %.4g g",
                    params_draft_cite(draft, &params->units.length).text,
                    params_draft_cite(draft, &params->units.mass).text,
                    by_constants ? "" : "G's value in ", true_units.fixed_by, true_units.length,
                    true_units.mass);
    /* A run that began without units has no columns for them. */
    if (!by_constants && (length > 0 || !source->saved_text)) {
        params->units.length = true_units.length;
        params->units.mass = true_units.mass;
    }
}

static bool explain_unfixed_units(const Draft *draft, const double *quantity, Error *error) {
    const double *bare = first_given(draft, false);
    const Params *params = draft->params;
    Error other_way = {""};
    if (bare && params->gravity.enabled && !params_draft_is_set(draft, &params->gravity.G))
        error_set(&other_way,
                  ". For a run in cgs, set gravity.G = %g, or give a unit to every mass and "
                  "length, such as %s",
                  CGS_GRAVITATION, params_draft_cite(draft, bare).text);
    return error_set(error,
                     "%s is in %s, but nothing says what the run's own units are: give "
                     "units.length and units.mass%s",
                     params_draft_cite(draft, quantity).text,
                     params_draft_origin(draft, quantity)->unit->name, other_way.text);
}

static bool convert(Draft *draft, const Key *key, Units into, Error *error) {
    double *number = number_of(draft, key);
    const Unit *unit = params_draft_origin(draft, number)->unit;
    if (!unit)
        return true;
    const double own[] = {[IS_MASS] = into.mass,
                          [IS_LENGTH] = into.length,
                          [IS_TIME] = into.time,
                          [IS_TEMPERATURE] = into.temperature,
                          [IS_ANGLE] = 1.0};
    if (!(own[unit->dimension] > 0))
        return explain_unfixed_units(draft, number, error);
    const double converted = *number * (unit->in_cgs / own[unit->dimension]);
    if (*number != 0 && !isnormal(converted))
        return error_set(error, "%s, in %s, is beyond the range of double precision",
                         params_draft_cite(draft, number).text, unit->name);
    *number = converted;
    return true;
}

bool quantities_convert(Draft *draft, const ParamsSource *source, Error *error) {
    Params *params = draft->params;
    const Units cgs = {1.0, 1.0, 1.0, 1.0};
    for (const Key *key = params_keys; key < params_keys + params_key_count; key++)
        if (!is_in_run_units(key) && !convert(draft, key, cgs, error))
            return false;
    if (params->gas.eos == EOS_STELLAR) {
        if (!params_draft_is_set(draft, &params->gravity.G))
            params->gravity.G = CGS_GRAVITATION;
    } else if (asks_for_cgs(draft)) {
        adopt_cgs(draft);
    }
    overrule_named_units(draft, source);

    const Units own = units_of(params);
    for (const Key *key = params_keys; key < params_keys + params_key_count; key++)
        if (is_in_run_units(key) && params_key_applies(key, params) &&
            !convert(draft, key, own, error))
            return false;
    return true;
}
