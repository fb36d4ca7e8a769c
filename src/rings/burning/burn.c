/* Burning each hot cell of a ring, and finding the fastest. */
#include "physics/burning/integrator.h"
#include "rings/burning/cell.h"

/* In scratch, after each criterion's fury. */
enum { HASTE_OF_CELL = CRITERIA, FAILURE_OF_CELL };

/* Round-off and the error leave a trace below zero, and a sum that is not quite kept. The commonest
 * nuclide makes up for both. */
static Fuel tidy_change(const Zone *zone, const Fuel *burnt) {
    const GLOBAL Network *network = zone->plasma.network;
    Fuel change = zone_change(zone, burnt);
    double gained = 0.0;
    int commonest = 0;
    for (int i = 0; i < network->nuclides; i++) {
        change.of[i] = greater(change.of[i], -zone->first.of[i]);
        gained += network->mass_number[i] * change.of[i];
        commonest = network->mass_number[i] * burnt->of[i] >
                            network->mass_number[commonest] * burnt->of[commonest]
                        ? i
                        : commonest;
    }
    change.of[commonest] -= gained / network->mass_number[commonest];
    return change;
}

static void leave_ash(const Model *model, const Zone *zone, const Fuel *change, Cells ash) {
    const GLOBAL Network *network = zone->plasma.network;
    const double density = zone->plasma.density;
    const double heat = zone->is_held ? energy_at(zone->eos, zone_mixture(zone, change), density,
                                                  zone->temperature) -
                                            zone->energy
                                      : heat_left(network, change);
    ash[ASH_HEATING * model->pitch] = density * heat;
    ash[ASH_NUCLEAR * model->pitch] = density * nuclear_energy(network, change);
    ash[ASH_NEUTRINOS * model->pitch] = -density * NEUTRINO_UNIT * change->of[network->nuclides];
    for (int i = 0; i < network->nuclides; i++)
        ash[(ASH_SPECIES + network->species[i]) * model->pitch] =
            density * network->mass_number[i] * change->of[i];
}

/* The time to burn is that in which the heating would double the temperature. A runaway may begin
 * and end within a step, so its mean heating counts too. */
static void burn_cell(const Ring *ring, const BurnArgs *args, const GLOBAL Network *network,
                      ConstCells cell, Cells ash, Cells found) {
    const Model *model = ring->model;
    const bool is_held = args->held_temperature > 0.0;
    Zone zone = zone_of_cell(model, network, cell,
                             is_held ? args->held_temperature : cell_temperature(model, cell));
    const Matter matter = stellar_matter(zone.eos, zone.mixture, cell[DENSITY]);
    const Thermal state = stellar_at(zone.eos, matter, zone.temperature);
    zone.is_held = is_held;
    zone.energy = matter.cold.energy + state.heat;
    zone.heat_capacity = state.heat_capacity;

    const Burn burn = zone_burn(zone, args->span, (BurnLimits){args->tolerance, args->most_steps});
    found[FAILURE_OF_CELL * ring->pitch] = !burn.is_done;
    if (!burn.is_done)
        return;
    const Fuel change = tidy_change(&zone, &burn.fuel);
    leave_ash(model, &zone, &change, ash);
    const double heating = heat_left(network, &change) / args->span;
    const double rate =
        greater(burn.first_heating, heating) / (state.heat_capacity * state.temperature);
    found[AGAINST_SOUND * ring->pitch] =
        rate * burning_cell_size(&model->grid, ring->grid_j, ring->grid_l) /
        sqrt(state.sound_squared);
    found[AGAINST_FREE_FALL * ring->pitch] = rate * FREE_FALL_TIME / sqrt(cell[DENSITY]);
    found[HASTE_OF_CELL * ring->pitch] =
        is_held ? 0.0 : fabs(heating) / (zone.energy - lesser(matter.cold.energy, 0.0));
}

static bool is_like_the_last(const Model *model, ConstCells cell) {
    ConstCells fraction =
        cell + (model->layout.first_fraction + model->layout.first_species) * model->pitch;
    bool is_like = cell[DENSITY] == cell[DENSITY - 1] &&
                   cell_temperature(model, cell) == cell_temperature(model, cell - 1);
    for (int s = 0; s < model->layout.species; s++)
        is_like = is_like && fraction[s * model->pitch] == fraction[s * model->pitch - 1];
    return is_like;
}

static void copy_last(int fields, ptrdiff_t pitch, Cells cell) {
    for (int f = 0; f < fields; f++)
        cell[f * pitch] = cell[f * pitch - 1];
}

static bool burns(const Model *model, ConstCells primitive, ConstCells shocked, int k) {
    return may_burn(model, primitive + k) && !(shocked && shocked[k] != 0.0);
}

/* Returns the peak of a field, and where it is first reached. */
static double find_peak(const Ring *ring, ConstCells field, ConstCells primitive,
                        BurningCell *where) {
    const double peak = field_peak(ring, field);
    double from_end = 1.0;
    for (EACH(k, ring->n))
        from_end = field[k] == peak ? greater(from_end, ring->n - k) : from_end;
    const int k = (int)greater(ring->n - team_peak(ring, from_end), 0.0);
    *where = (BurningCell){k, primitive[k], cell_temperature(ring->model, primitive + k)};
    return peak;
}

static void report_on(const Ring *ring, ConstCells primitive, GLOBAL BurnReport *report) {
    const Model *model = ring->model;
    const bool writes = team_leads() && ring->n > 0;
    BurningCell where;
    ROLLED
    for (int c = 0; c < CRITERIA; c++) {
        const double fury = find_peak(ring, ring->scratch + c * ring->pitch, primitive, &where);
        if (writes)
            report->fury[c] = fury, report->hottest[c] = where;
    }
    const double haste = field_peak(ring, ring->scratch + HASTE_OF_CELL * ring->pitch);
    const double failure =
        find_peak(ring, ring->scratch + FAILURE_OF_CELL * ring->pitch, primitive, &where);
    if (!writes)
        return;
    report->haste = haste;
    report->has_burnt = true;
    report->has_failed = failure;
    report->failed = where;
    for (int s = 0; s < model->layout.species; s++)
        report->failed_fractions[s] =
            primitive[(model->layout.first_fraction + model->layout.first_species + s) *
                          ring->pitch +
                      (int)where.k];
}

void burn_ring(const Ring *any, const void *arguments, const void *blocks) {
    const BurnArgs *args = arguments;
    const BurnBlocks *in = blocks;
    const Model *model = any->model;
    Buffer part = part_of_ring(any, in->ash);
    if (team_may_skip(!part))
        return;
    const Ring own = ring_if(any, part != 0);
    ConstCells primitive = RING_IN(any, primitive_block, in->primitive);
    ConstCells shocked = in->shocked ? RING_IN(any, scalar_block, in->shocked) : 0;
    GLOBAL BurnReport *report = ash_report(any, part);
    double burning = 0.0;
    for (EACH(k, own.n))
        burning += burns(model, primitive, shocked, k);
    const Ring ring = ring_if(&own, team_sum(&own, burning) > 0.0);
    if (team_leads() && own.n > 0)
        *report = (BurnReport){0};
    if (team_may_skip(ring.n == 0))
        return;

    const int fields = ASH_SPECIES + model->layout.species;
    Cells ash = ash_fields(report);
    for (int f = 0; f < fields; f++)
        field_clear(ring.n, ash + f * ring.pitch);
    for (int f = 0; f < BURN_SCRATCH_FIELDS; f++)
        field_clear(ring.n, ring.scratch + f * ring.pitch);
    for (EACH(k, ring.n)) {
        if (!burns(model, primitive, shocked, k))
            continue;
        /* A core need burn an axisymmetric ring only once. */
        if (team_is_alone() && k > 0 && is_like_the_last(model, primitive + k) &&
            burns(model, primitive, shocked, k - 1)) {
            copy_last(fields, ring.pitch, ash + k);
            copy_last(BURN_SCRATCH_FIELDS, ring.pitch, ring.scratch + k);
        } else {
            burn_cell(&ring, args, in->network, primitive + k, ash + k, ring.scratch + k);
        }
    }
    report_on(&ring, primitive, report);
}
