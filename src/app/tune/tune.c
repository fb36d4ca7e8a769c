/* `lobeflow tune`: the sweep, on this machine, and its files. */
#include <string.h>
#include <unistd.h>

#include "app/idle_cores.h"
#include "app/input.h"
#include "app/tune/bench.h"
#include "app/tune/results.h"
#include "app/tune/search.h"
#include "core/stopwatch.h"
#include "core/text/text.h"
#include "io/files/folder.h"
#include "io/files/output_file.h"
#include "runtime/ranks.h"
#include "runtime/runtime.h"
#include "runtime/schedulers.h"

/* A run neither minds nor removes these, so it can share their folder. */
#define TRIALS_FILE "tune.csv"
#define ADVICE_FILE "tune.ini"

static SchedulerName scheduler_named(const char *name) {
    SchedulerName scheduler = {""};
    text_append(scheduler.name, sizeof scheduler.name, name);
    return scheduler;
}

static bool read_schedulers(Sweep *sweep, Error *error) {
    char list[PARAMS_TEXT_MAX], *rest = NULL;
    memcpy(list, sweep->params->tune.schedulers, sizeof list);
    for (char *name = strtok_r(list, ", ", &rest); name; name = strtok_r(NULL, ", ", &rest)) {
        if (!scheduler_check(name, "tune.schedulers", error))
            return false;
        if (sweep->scheduler_count == SWEEP_SCHEDULERS_MAX)
            return error_set(error, "tune.schedulers has more than %d names", SWEEP_SCHEDULERS_MAX);
        sweep->schedulers[sweep->scheduler_count++] = scheduler_named(name);
    }
    sweep->own_scheduler =
        scheduler_named(scheduler_chosen(sweep->params, runtime_finds_devices(sweep->params)));
    return true;
}

static bool claim_folder(const Params *params, Error *error) {
    static const char *const names[] = {TRIALS_FILE, ADVICE_FILE};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        const Path path = path_format("%s/%s", params->output.dir, names[i]);
        if (!params->output.overwrite && access(path.text, F_OK) == 0)
            return error_set(error,
                             "%s exists. Choose another output.dir, or add output.overwrite=true, "
                             "which replaces only " TRIALS_FILE " and " ADVICE_FILE ".",
                             path.text);
    }
    return folder_create(params, error);
}

static void run_trial(const Sweep *sweep, Trial *trial) {
    Params params = *sweep->params;
    setting_apply(&trial->entrant->setting, &params);
    const double began = stopwatch_now();
    trial->step_seconds = bench_time_step(sweep->context, &params);
    trial->wall_seconds = stopwatch_now() - began;
    ranks_max(&trial->wall_seconds, 1);
}

/* The table is rewritten after every trial, so that a sweep that is cut off leaves its results. */
static void record_trial(const Sweep *sweep) {
    const Bench *bench = sweep->context;
    OutputFile file = output_file_begin(sweep->params->output.dir, TRIALS_FILE);
    results_write_trials(file.out, sweep, bench->steps);
    output_file_finish(&file);
    results_write_trial(stdout, sweep, &sweep->trials[sweep->trial_count - 1]);
    output_flush_stdout();
}

static int workers_without_devices(Params params) {
    params.tasks.devices = DEVICES_NONE;
    return input_most_workers(runtime_plan_workers(&params));
}

void command_tune(const Arguments *arguments) {
    Params params;
    Error error = {""};
    ranks_start();
    input_load(&params, arguments);
    idle_cores_advise(&params);
    Bench bench;
    Sweep sweep = {.params = &params,
                   .ranks = ranks_count(),
                   .workers = input_most_workers(runtime_plan_workers(&params)),
                   .run = run_trial,
                   .record = ranks_is_root() ? record_trial : NULL,
                   .context = &bench};
    sweep.workers_alone = workers_without_devices(params);
    input_require(read_schedulers(&sweep, &error), &error);
    input_require(!ranks_is_root() || claim_folder(&params, &error), &error);

    bench = bench_begin(&params);
    sweep_search(&sweep);
    bench_end(&bench, &params);

    if (ranks_is_root()) {
        OutputFile file = output_file_begin(params.output.dir, ADVICE_FILE);
        results_write_advice(file.out, &sweep);
        output_file_finish(&file);
        results_write_stages(stdout, &sweep);
        printf("\n# %s, from the trials in " TRIALS_FILE "\n", file.path.text);
        results_write_advice(stdout, &sweep);
    }
    sweep_destroy(&sweep);
    ranks_stop();
}
