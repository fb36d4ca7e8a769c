/* `lobeflow run`: the run loop. */
#include "app/announce.h"
#include "app/input.h"
#include "app/launch.h"
#include "app/progress.h"
#include "app/tracing.h"
#include "io/rank_table.h"
#include "io/snapshot.h"
#include "io/summary.h"
#include "runtime/ranks.h"
#include "runtime/runtime.h"
#include "runtime/task.h"
#include "tasks/step.h"

typedef struct {
    Simulation *sim;
    Schedule schedule;
    Progress progress;
    History history;
    Snapshots snapshots;
    Tracing tracing;
    double step_seconds;
} Run;

/* Steps until the next snapshot is due. History rows are timed with the steps, because the next
 * step's tasks run while a row is written. */
static bool advance_to_snapshot(Run *run, Error *error) {
    Simulation *sim = run->sim;
    const double until = schedule_next_snapshot(&run->schedule, sim->clock.time);
    const double began = task_clock();
    bool ok = true;
    while (sim->clock.time < until && !schedule_is_over(&run->schedule, &sim->clock)) {
        tracing_before_step(&run->tracing, sim);
        ok = step_advance(sim, until, error);
        run->step_seconds -= tracing_after_step(&run->tracing, sim);
        if (!ok)
            break;
        if (sim->clock.step % sim->model.params.output.history_every == 0)
            history_add(&run->history, sim);
        progress_update(&run->progress, sim, &run->schedule);
    }
    runtime_wait();
    run->step_seconds += task_clock() - began;
    return ok;
}

static void close_books(Run *run) {
    progress_end(&run->progress);
    tracing_end(&run->tracing, run->sim);
    history_add(&run->history, run->sim);
    history_close(&run->history);
    ranks_max(&run->step_seconds, 1);
    summary_write(run->sim, run->step_seconds);
    rank_table_write(run->sim);
    announce_result(run->sim, &run->history, run->step_seconds);
    announce_output(&run->sim->model.params, run->snapshots.count);
    snapshots_destroy(&run->snapshots);
}

/* A step that fails leaves the last good state, which is written like any other. */
static bool evolve(Simulation *sim, Error *error) {
    Run run = {.sim = sim, .schedule = schedule_create(&sim->model.params, sim->model.omega)};
    run.history = history_begin(sim);
    snapshots_add(&run.snapshots, sim);

    task_times_reset();
    run.progress = progress_begin(sim);
    bool ok = true;
    while (ok && !schedule_is_over(&run.schedule, &sim->clock)) {
        ok = advance_to_snapshot(&run, error);
        snapshots_add(&run.snapshots, sim);
    }
    close_books(&run);
    return ok;
}

void command_run(const Arguments *arguments) {
    Params params;
    Error error = {""};
    ranks_start();
    input_load(&params, arguments);
    input_require(input_check_stop(&params, &error), &error);

    Simulation *sim = launch_begin(&params);
    const bool ok = evolve(sim, &error);
    launch_end(sim);
    if (!ok)
        fail_together(STATUS_FAILED, "%s\nThe last good state is the last snapshot in %s.",
                      error.text, params.output.dir);
    ranks_stop();
}
