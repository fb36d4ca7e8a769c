#include "io/columns.h"

#include <stdarg.h>

#include "core/units.h"

static const char *const total_names[TOTALS] = {[TOTAL_MASS] = "mass",
                                                [TOTAL_ANGULAR_MOMENTUM] = "angular_momentum",
                                                [TOTAL_ENERGY] = "energy",
                                                [TOTAL_TRACER] = "donor_material"};
static const char *const cause_names[CAUSES] = {[CAUSE_FLOOR] = "floor",
                                                [CAUSE_RADIATION] = "radiation",
                                                [CAUSE_COM] = "com",
                                                [CAUSE_DRIVING] = "driving",
                                                [CAUSE_RELAXATION] = "relaxation",
                                                [CAUSE_POLYTROPIC] = "polytropic"};
static const char *const star_names[STARS] = {[DONOR] = "donor", [ACCRETOR] = "accretor"};

const char *total_name(Total total) { return total_names[total]; }
const char *cause_name(Cause cause) { return cause_names[cause]; }

bool total_applies(const Model *model, Total total) {
    return total != TOTAL_TRACER || model->traces;
}

bool cause_applies(const Model *model, Total total, Cause cause) {
    const Params *params = &model->params;
    const bool acts[CAUSES] = {[CAUSE_FLOOR] = true,
                               [CAUSE_RADIATION] = model->radiates,
                               [CAUSE_COM] = params->gravity.com_correction > 0,
                               [CAUSE_DRIVING] = params->binary.driving_rate > 0,
                               [CAUSE_RELAXATION] = params->relaxation.duration > 0,
                               [CAUSE_POLYTROPIC] = model->polytropic};
    return acts[cause] && (total != TOTAL_TRACER || cause == CAUSE_FLOOR);
}

PRINTF_LIKE(3) static void add(Row *row, double value, const char *format, ...) {
    if (row->count == MOST_COLUMNS)
        fail("the history cannot have more than %d columns", MOST_COLUMNS);
    va_list args;
    va_start(args, format);
    vsnprintf(row->name[row->count], sizeof *row->name, format, args);
    va_end(args);
    row->value[row->count++] = value;
}

static void add_ledger(Row *row, const Model *model, const Ledger *ledger, Total x) {
    add(row, ledger->outflow[x], "%s_outflow", total_names[x]);
    for (Cause cause = 0; cause < CAUSES; cause++)
        if (cause_applies(model, x, cause))
            add(row, ledger->added[cause][x], "%s_added_%s", total_names[x], cause_names[cause]);
}

static void add_binary(Row *row, const Model *model, const Diagnostics *binary) {
    for (int s = 0; s < STARS; s++) {
        const StarReport *star = &binary->star[s];
        add(row, star->mass, "%s_mass", star_names[s]);
        add(row, star->x, "%s_x", star_names[s]);
        add(row, star->y, "%s_y", star_names[s]);
        add(row, star->radius, "%s_radius", star_names[s]);
        add(row, star->max_density, "%s_max_density", star_names[s]);
        add(row, star->spin, "%s_spin", star_names[s]);
    }
    add(row, binary->separation, "separation");
    add(row, binary->frequency, "orbital_frequency");
    add(row, binary->orbital_angular_momentum, "orbital_angular_momentum");
    add(row, binary->transfer_rate, "transfer_rate");
    add(row, binary->l1_potential, "l1_potential");
    add(row, binary->l2_potential, "l2_potential");
    add(row, binary->accretor_potential, "accretor_potential");
    add(row, binary->roche_radius, "roche_radius");
    add(row, binary->envelope.mass, "envelope_mass");
    add(row, binary->envelope.kinetic, "envelope_kinetic_energy");
    add(row, binary->envelope.internal, "envelope_internal_energy");
    add(row, binary->envelope.radiation, "envelope_radiation_energy");
    add(row, binary->envelope.binding, "envelope_binding_energy");
    add(row, binary->unbound_mass, "unbound_mass");
    add(row, binary->accretion_luminosity, "accretion_luminosity");
    if (units_electron_opacity(&model->params) > 0.0)
        add(row, binary->eddington_luminosity, "eddington_luminosity");
    add(row, binary->strain_plus, "strain_plus");
    add(row, binary->strain_cross, "strain_cross");
}

Row columns_of(const Model *model, const Clock *clock, const Totals *totals,
               const Diagnostics *binary) {
    Row row = {0};
    add(&row, clock->time, "time");
    add(&row, clock->dt, "dt");
    for (Total x = 0; x < TOTAL_TRACER; x++)
        add(&row, totals->total[x], "%s", total_names[x]);
    add(&row, totals->max_density, "max_density");
    for (Total x = 0; x < TOTAL_TRACER; x++)
        add_ledger(&row, model, &totals->ledger, x);
    if (model->radiates) {
        add(&row, totals->radiation_energy, "radiation_energy");
        add(&row, totals->luminosity, "luminosity");
    }
    if (model->traces) {
        add(&row, totals->total[TOTAL_TRACER], "%s", total_names[TOTAL_TRACER]);
        add_ledger(&row, model, &totals->ledger, TOTAL_TRACER);
    }
    for (int i = 0; i < COORDINATES && model->params.output.diagnostics != DIAGNOSTICS_NONE; i++)
        add(&row, totals->centre[i], "com_%c", "xyz"[i]);
    if (model->params.output.diagnostics == DIAGNOSTICS_BINARY)
        add_binary(&row, model, binary);
    return row;
}
