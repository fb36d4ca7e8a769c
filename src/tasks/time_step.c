#include "tasks/time_step.h"

#include "tasks/integrator.h"
#include "tasks/operator.h"

static const double GENTLE_START = 0.01, BALANCED_START = 0.5; /* of the stable step */

static const double MOST_RADIANS = 0.1; /* of the grid's turning, or of free fall, in one stage */
static const double COLLAPSED = 1e-6;   /* of the longest step taken */

/* Under this Courant number, a first-order step cannot empty a cell. */
static const double SAFE_CFL = 0.9;
enum { WARY_STEPS = 300 };

/* The Courant number is on the sum over directions, which leaves a margin for sound unless the
 * cells are far shorter along one. Those beside the axis are the test. */
double stable_cfl(const Model *model) {
    const Grid *grid = &model->grid;
    const Integrator *integrator = integrator_of(&model->params);
    const double r = 1.0 / grid->r.width[0], z = 1.0 / axis_narrowest(&grid->z);
    const double phi = 1.0 / (grid->r.centre[0] * grid->dphi * grid_chunks(grid, 0).narrowest);
    return integrator->stable_cfl > 0.0
               ? integrator->stable_cfl * (r + phi + z) / sqrt(r * r + phi * phi + z * z)
               : INFINITY;
}

double courant_dt(const Model *model, const Outlook *outlook) {
    return fmin(model->params.time.cfl, stable_cfl(model)) / integrator_of(&model->params)->stride /
           outlook->crossing_rate;
}

/* A star's own sound crosses its cells at about 1.25 times the speed of escape from its centre. */
Ceiling thin_gas_ceiling(const Model *model, const Outlook *outlook) {
    if (!model->balanced || !model->gravitates)
        return (Ceiling){0};
    const double shortest = fmin(axis_narrowest(&model->grid.r), axis_narrowest(&model->grid.z));
    return (Ceiling){model->params.gas.ceiling_share * outlook->max_density,
                     1.5 * sqrt(2.0 * outlook->max_depth) / shortest};
}

static double stable_dt(const Model *model, const Outlook *outlook) {
    const Params *params = &model->params;
    if (!params->gas.hydrodynamics)
        return params->time.max_dt;
    const double free_fall =
        params->gravity.enabled ? sqrt(params->gravity.G * outlook->max_density) : 0.0;
    const double dt =
        fmin(courant_dt(model, outlook),
             MOST_RADIANS / integrator_of(params)->stride / fmax(free_fall, fabs(model->omega)));
    return fmin(dt, params->time.max_dt);
}

double gentle_dt(const Model *model, const Outlook *outlook) {
    return GENTLE_START * stable_dt(model, outlook);
}

/* Gas at rest gives no sign of the speed that a force is about to give it. But the balanced scheme
 * holds its stars, and nothing falls as fast as the ceiling. */
static double first_forced_dt(const Model *model, const Outlook *outlook) {
    const Ceiling ceiling = thin_gas_ceiling(model, outlook);
    if (!(ceiling.density > 0.0))
        return gentle_dt(model, outlook);
    const Outlook falling = {.crossing_rate = ceiling.rate};
    return fmin(BALANCED_START * stable_dt(model, outlook), courant_dt(model, &falling));
}

Clock clock_start(const Model *model, Outlook outlook) {
    const Params *params = &model->params;
    const bool forced =
        (params->gravity.enabled || model->omega != 0.0) && params->gas.hydrodynamics;
    const double gentle = forced ? first_forced_dt(model, &outlook) : INFINITY;
    return (Clock){.outlook = outlook,
                   .first_omega = model->omega,
                   .dt_ceiling = fmin(gentle, params->time.first_dt)};
}

/* Gas that has drained one cell will drain more, so time.cfl may be bold only while none has. */
static double wary_dt(const Simulation *sim) {
    return sim->clock.wary_steps > 0 ? SAFE_CFL / integrator_of(&sim->model.params)->stride /
                                           sim->clock.outlook.crossing_rate
                                     : INFINITY;
}

static double unclipped_dt(const Simulation *sim) {
    return fmin(fmin(stable_dt(&sim->model, &sim->clock.outlook), operators_longest_dt(sim)),
                fmin(sim->clock.dt_ceiling, wary_dt(sim)));
}

double clock_next_dt(const Simulation *sim, double until) {
    const double dt = unclipped_dt(sim), left = until - sim->clock.time;
    return left <= dt * (1.0 + 1e-9) ? left : dt; /* round-off must not leave a sliver */
}

void clock_tick(Simulation *sim, double dt, double until, Outlook outlook) {
    Clock *clock = &sim->clock;
    clock->dt_ceiling = sim->model.params.time.growth * unclipped_dt(sim);
    clock->time = dt == until - clock->time ? until : clock->time + dt;
    clock->dt = dt;
    clock->longest_dt = fmax(clock->longest_dt, dt);
    clock->step++;
    clock->wary_steps -= clock->wary_steps > 0;
    clock->outlook = outlook;
}

void clock_retry(Clock *clock, double dt, Fault fault) {
    if (fault.variable == DENSITY)
        clock->wary_steps = WARY_STEPS;
    clock->dt_ceiling = 0.5 * dt;
    clock->retries++;
}

double clock_shortest_dt(const Clock *clock, const Model *model) {
    const double given = model->params.time.min_dt;
    return given > 0.0 ? given : COLLAPSED * clock->longest_dt;
}

bool clock_has_collapsed(const Clock *clock, const Model *model) {
    const double dt = courant_dt(model, &clock->outlook);
    return model->params.gas.hydrodynamics &&
           (dt < clock_shortest_dt(clock, model) || !(clock->time + dt > clock->time));
}
