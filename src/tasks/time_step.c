#include "tasks/time_step.h"

static const double GENTLE_START = 0.01;
static const double MOST_RADIANS = 0.1; /* of the grid's turning, or of free fall, in one step */

static double stable_dt(const Model *model, const Outlook *outlook) {
    const Params *params = &model->params;
    if (!params->gas.hydrodynamics)
        return params->time.max_dt;
    const double free_fall =
        params->gravity.enabled ? sqrt(params->gravity.G * outlook->max_density) : 0.0;
    const double dt = fmin(params->time.cfl / outlook->crossing_rate,
                           MOST_RADIANS / fmax(free_fall, fabs(model->omega)));
    return fmin(dt, params->time.max_dt);
}

Clock clock_start(const Model *model, Outlook outlook) {
    const Params *params = &model->params;
    /* Gas at rest gives no sign of the speed that a force is about to give it. */
    const bool forced =
        (params->gravity.enabled || model->omega != 0.0) && params->gas.hydrodynamics;
    /* Nor does even radiation give the limiter a gradient: the first steps' light goes anywhere. */
    const bool blind = model_radiates(model) && params->radiation.limiter != LIMITER_NONE &&
                       isinf(params->time.first_dt);
    const double gentle = forced || blind ? GENTLE_START * stable_dt(model, &outlook) : INFINITY;
    return (Clock){.outlook = outlook, .dt_ceiling = fmin(gentle, params->time.first_dt)};
}

static double unclipped_dt(const Clock *clock, const Model *model) {
    return fmin(stable_dt(model, &clock->outlook), clock->dt_ceiling);
}

double clock_next_dt(const Clock *clock, const Model *model, double until) {
    const double dt = unclipped_dt(clock, model), left = until - clock->time;
    return left <= dt * (1.0 + 1e-9) ? left : dt; /* round-off must not leave a sliver */
}

void clock_tick(Clock *clock, const Model *model, double dt, double until, Outlook outlook) {
    clock->dt_ceiling = model->params.time.growth * unclipped_dt(clock, model);
    clock->time = dt == until - clock->time ? until : clock->time + dt;
    clock->dt = dt;
    clock->step++;
    clock->outlook = outlook;
}

void clock_retry(Clock *clock, double dt) {
    clock->dt_ceiling = 0.5 * dt;
    clock->retries++;
}

bool clock_explain_stall(const Clock *clock, double dt, Error *error) {
    return error_set(error, "step %ld: the time step has fallen to %g, too small to advance t = %g",
                     clock->step + 1, dt, clock->time);
}

bool clock_explain_fault(const Clock *clock, const Model *model, double dt, const Fault *fault,
                         Error *error) {
    static const char *const names[MOST_CONSERVED] = {
        "density", "radial momentum", "angular momentum", "vertical momentum",
        "energy",  "entropy",         "radiation energy"};
    Error what;
    if (fault->variable == UNCONVERGED)
        error_set(&what,
                  "the radiation solver does not reach radiation.tolerance = %g in "
                  "radiation.max_iterations = %d: its error is %.1e",
                  model->params.radiation.tolerance, model->params.radiation.max_iterations,
                  fault->value);
    else
        error_set(&what, "the %s becomes %g", names[fault->variable], fault->value);
    const Grid *grid = &model->grid;
    return error_set(error,
                     "step %ld, t = %g: %s in cell (R, z, phi) = (%d, %d, %d), at R = %g, z = %g, "
                     "phi = %g, even with the step cut to %g",
                     clock->step + 1, clock->time, what.text, fault->j, fault->l, fault->k,
                     grid->r.centre[fault->j], grid->z.centre[fault->l],
                     (fault->k + 0.5) * grid->dphi, dt);
}
