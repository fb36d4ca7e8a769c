#include "app/loop/watch.h"

#include "app/loop/schedule.h"
#include "core/warning.h"
#include "tasks/bottleneck.h"
#include "tasks/time_step.h"

/* A look brings all the gas back from a card, which takes longer than a step. */
enum { STEPS_BETWEEN_LOOKS = 20, STEPS_BETWEEN_CALM_LOOKS = 100, LOOKS = 5 };

static const double THIN = 1e-6; /* of the peak density */

/* The slowdown that is worth a word, and the factor by which it must grow to be worth another. */
static const double NOTABLE = 2.0, WORSE = 5.0;

/* How many times longer the step could be without the thin gas. */
static double slowdown_of(Simulation *sim) {
    const Outlook *outlook = &sim->clock.outlook;
    const double dt = courant_dt(&sim->model, outlook);
    if (dt > NOTABLE * sim->clock.dt_ceiling) /* something else holds it down */
        return 1.0;
    const Params *params = &sim->model.params;
    const double dense_rate = bottleneck_rate_above(sim, THIN * outlook->max_density);
    const double between_snapshots = schedule_create(params, sim->clock.first_omega).snapshot_every;
    return fmin(outlook->crossing_rate / dense_rate,
                fmin(params->time.max_dt, between_snapshots) / dt);
}

static void warn(Simulation *sim, double slowdown) {
    const Params *params = &sim->model.params;
    const Grid *grid = &sim->model.grid;
    const Bottleneck cell = bottleneck_find(sim);
    Error warning;
    error_set(&warning,
              "step %ld: gas that holds no mass has set the time step for %d steps or more, and "
              "makes it %.3g times shorter. At R = %.3g, z = %.3g it has %.1e of the peak density, "
              "a speed of %.3g and a sound speed of %.3g. Try other floors than gas.density_floor "
              "= %g and gas.energy_floor = %g: auto suits most stars",
              sim->clock.step, (LOOKS - 1) * STEPS_BETWEEN_LOOKS, slowdown, grid->r.centre[cell.j],
              grid->z.centre[cell.l], cell.density / sim->clock.outlook.max_density, cell.speed,
              cell.sound_speed, params->gas.density_floor, params->gas.energy_floor);
    if (params->gravity.enabled && !sim->model.balanced)
        error_add(&warning, ". Or try gas.scheme = balanced, which reins such gas in");
    warn_user("%s", warning.text);
}

void watch_step(Watch *watch, Simulation *sim) {
    const int between = watch->is_calm ? STEPS_BETWEEN_CALM_LOOKS : STEPS_BETWEEN_LOOKS;
    if (!sim->model.params.gas.hydrodynamics || sim->clock.step % between != 0)
        return;
    const double slowdown = slowdown_of(sim);
    const bool is_slow = slowdown > fmax(NOTABLE, WORSE * watch->told_slowdown);
    watch->slow_looks =
        is_slow ? watch->slow_looks + 1 : watch->slow_looks - (watch->slow_looks > 0);
    watch->is_calm = watch->slow_looks == 0;
    if (watch->slow_looks < LOOKS)
        return;
    warn(sim, slowdown);
    *watch = (Watch){.told_slowdown = slowdown};
}
