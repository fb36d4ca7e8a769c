/* Which keys may change when a run resumes: those that say how it is computed and reported, and
 * not what it is a model of. */
#include "params/params.h"

#include <math.h>
#include <string.h>

#include "core/text/text.h"
#include "params/value.h"

/* The waves may be hastened more or less, but the ledger cannot gain or lose their columns. */
static bool may_change(const Key *key, const Params *saved, const Params *wanted) {
    if (key->offset == offsetof(Params, binary.gravitational_waves))
        return saved->binary.gravitational_waves > 0 && wanted->binary.gravitational_waves > 0;
    if (strcmp(key->section, "radiation") == 0)
        return text_lists("tolerance max_iterations", key->name);
    if (strcmp(key->section, "burning") == 0)
        return !text_lists("network screening", key->name);
    if (strcmp(key->section, "particles") == 0)
        return strcmp(key->name, "every") == 0;
    if (strcmp(key->section, "gravity") == 0)
        return text_lists("tolerance inner_stages", key->name);
    if (strcmp(key->section, "binary") == 0)
        return text_lists("driving_rate driving_orbits", key->name);
    if (strcmp(key->section, "time") == 0)
        return strcmp(key->name, "first_dt") != 0;
    return text_lists("observer output tasks tune", key->section);
}

static void keep_what_auto_chose(const Params *saved, Params *wanted) {
    if (wanted->gas.density_floor == 0)
        wanted->gas.density_floor = saved->gas.density_floor;
    if (wanted->gas.energy_floor == 0)
        wanted->gas.energy_floor = saved->gas.energy_floor;
    if (wanted->radiation.energy_floor == 0)
        wanted->radiation.energy_floor = saved->radiation.energy_floor;
    if (isinf(wanted->gas.thin_density))
        wanted->gas.thin_density = saved->gas.thin_density;
    if (wanted->gas.ceiling_share == 0)
        wanted->gas.ceiling_share = saved->gas.ceiling_share;
    if (isinf(wanted->gravity.com_correction))
        wanted->gravity.com_correction = saved->gravity.com_correction;
}

bool params_check_resumable(const Params *saved, Params *wanted, Error *error) {
    keep_what_auto_chose(saved, wanted);
    *error = (Error){""};
    for (const Key *key = params_keys; key < params_keys + params_key_count; key++) {
        const ValueText old = params_value_print(saved, key), new = params_value_print(wanted, key);
        if (!may_change(key, saved, wanted) && strcmp(old.text, new.text) != 0)
            error_add(error,
                      "%s.%s cannot change when a run resumes: it is %.300s in the checkpoint, "
                      "not %.300s. ",
                      key->section, key->name, old.text, new.text);
    }
    return !*error->text ||
           error_add(error, "To change the grid or the physics, start a new run from a snapshot, "
                            "with problem.name=file.");
}
