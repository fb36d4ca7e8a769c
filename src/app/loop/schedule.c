#include "app/loop/schedule.h"

#include <math.h>

/* A snapshot due this close to the end, relatively, is left to the end: 3 x 0.3 < 0.9 would
 * otherwise cost a sliver of a step and a second copy of the last snapshot. */
static const double round_off = 1e-9;

Schedule schedule_create(const Params *params, double omega) {
    const double orbit = first_period(params, omega);
    return (Schedule){.orbit = orbit,
                      .end = fmin(params->time.end, params->time.orbits * orbit),
                      .snapshot_every = fmin(params->output.snapshot_every,
                                             params->output.snapshot_orbits * orbit),
                      .max_steps = params->time.max_steps};
}

bool schedule_is_over(const Schedule *schedule, const Clock *clock) {
    return clock->time >= schedule->end || clock->step >= schedule->max_steps;
}

double schedule_next_snapshot(const Schedule *schedule, double time) {
    const double every = schedule->snapshot_every;
    if (isinf(every))
        return schedule->end;
    const double nearest = round(time / every);
    const double next = (nearest * every > time ? nearest : nearest + 1) * every;
    return next < schedule->end * (1.0 - round_off) ? next : schedule->end;
}

double schedule_steps_left(const Schedule *schedule, const Clock *clock, double dt) {
    return fmin((schedule->end - clock->time) / dt, (double)(schedule->max_steps - clock->step));
}
