/* `lobeflow tune`: the sweep, its table of trials and its advice. */
#include <string.h>
#include <unistd.h>

#include "app/idle_cores.h"
#include "app/input.h"
#include "app/tune/bench.h"
#include "app/tune/search.h"
#include "core/stopwatch.h"
#include "core/text/text.h"
#include "grid/span.h"
#include "io/files/folder.h"
#include "io/files/output_file.h"
#include "runtime/ranks.h"
#include "runtime/runtime.h"
#include "runtime/schedulers.h"

/* A run neither minds nor removes these, so it can share their folder. */
#define TRIALS_FILE "tune.csv"
#define ADVICE_FILE "tune.ini"

static const char *const stage_names[] = {"shapes", "policies", "final"};

static const char *truth(bool value) { return value ? "true" : "false"; }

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

static void write_trials(const Sweep *sweep, int steps) {
    const Params *params = sweep->params;
    const double cells = (double)span_nr(params) * params->grid.nphi * span_nz(params);
    OutputFile file = output_file_begin(params->output.dir, TRIALS_FILE);
    fputs("stage,round,tile_r,tile_z,tiles,fuse,scheduler,is_config,steps,seconds_per_step,"
          "cell_steps_per_second\n",
          file.out);
    for (const Trial *trial = sweep->trials; trial < sweep->trials + sweep->trial_count; trial++) {
        const Setting *setting = &trial->setting;
        fprintf(file.out, "%s,%d,%d,%d,%d,%s,%s,%s,%d,%.6g,%.6g\n", stage_names[trial->stage],
                trial->round, setting->rings_r, setting->rings_z, setting->tiles,
                truth(setting->fuse), setting->scheduler.name,
                truth(setting_equals(setting, &sweep->own)), steps, trial->step_seconds,
                cells / trial->step_seconds);
    }
    output_file_finish(&file);
}

/* The table is rewritten after every trial, so that a sweep that is cut off leaves its results. */
static void run_trial(const Sweep *sweep, Trial *trial) {
    Bench *bench = sweep->context;
    const Setting *setting = &trial->setting;
    Params params = *sweep->params;
    setting_apply(setting, &params);
    const double began = stopwatch_now();
    trial->step_seconds = bench_time_step(bench, &params);
    if (ranks_is_root()) {
        write_trials(sweep, bench->steps);
        printf("%-9s %4d tiles of %3d x %-3d  %-7s  %-8s %10.3f ms a step\n",
               stage_names[trial->stage], setting->tiles, setting->rings_r, setting->rings_z,
               setting->fuse ? "fused" : "unfused", setting->scheduler.name,
               1e3 * trial->step_seconds);
        output_flush_stdout();
    }
    trial->wall_seconds = stopwatch_now() - began;
    ranks_max(&trial->wall_seconds, 1);
}

static void write_size(FILE *out, const char *key, int size) {
    if (size > 0)
        fprintf(out, "%s = %d\n", key, size);
    else
        fprintf(out, "%s = auto\n", key);
}

static void write_advice(FILE *out, const Sweep *sweep) {
    const Setting best = sweep_best(sweep);
    const SweepStage stage = sweep_deciding_stage(sweep);
    const double seconds = sweep_median(sweep, &best, stage);
    fprintf(out, "# Ranks: %d. Workers on each: %d. Trials: %d, in %.0f s.\n", sweep->ranks,
            sweep->workers, sweep->trial_count, sweep->spent);
    fprintf(out,
            "# A step takes %.4g s with these settings, and %.1f%% longer with the config's.\n",
            seconds, 100.0 * (sweep_median(sweep, &sweep->own, stage) / seconds - 1.0));
    if (stage != SWEEP_FINAL)
        fputs("# The sweep was cut short of its final stage: raise tune.seconds.\n", out);
    fputs("[tasks]\n", out);
    write_size(out, "tile_r", best.tile_r);
    write_size(out, "tile_z", best.tile_z);
    fprintf(out, "fuse = %s\nscheduler = %s\n", truth(best.fuse), best.scheduler.name);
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
                   .context = &bench};
    input_require(read_schedulers(&sweep, &error), &error);
    input_require(!ranks_is_root() || claim_folder(&params, &error), &error);

    bench = bench_begin(&params);
    sweep_search(&sweep);
    bench_end(&bench, &params);

    if (ranks_is_root()) {
        OutputFile file = output_file_begin(params.output.dir, ADVICE_FILE);
        write_advice(file.out, &sweep);
        output_file_finish(&file);
        printf("\n# %s, from the trials in " TRIALS_FILE "\n", file.path.text);
        write_advice(stdout, &sweep);
    }
    sweep_destroy(&sweep);
    ranks_stop();
}
