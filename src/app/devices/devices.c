/* `lobeflow devices`: each kind of task alone on the devices, against the cores. */
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "app/devices/rough.h"
#include "app/devices/trial.h"
#include "app/input.h"
#include "codelets/kinds.h"
#include "core/memory.h"
#include "io/files/output_file.h"
#include "operators/table.h"
#include "problems/problem.h"
#include "runtime/opencl/opencl.h"
#include "runtime/runtime.h"
#include "tasks/assembly.h"
#include "tasks/step.h"

/* Stellar matter's temperatures are themselves found only to 1e-8. */
static const double ALLOWED = 1e-10, ALLOWED_STELLAR = 1e-7;

typedef struct {
    int checked, wrong;
} Score;

PRINTF_LIKE(1) static void say(const char *format, ...) {
    if (!ranks_is_root())
        return;
    va_list values;
    va_start(values, format);
    vprintf(format, values);
    va_end(values);
    output_flush_stdout();
}

static TaskTime time_in(const Trial *trial, const char *kind) {
    TaskTime sum = {0};
    for (const TaskTime *task = trial->tasks; task < trial->tasks + trial->kinds; task++)
        if (strcmp(kind, "all") == 0 || strcmp(kind, task->name) == 0) {
            sum.device_runs += task->device_runs;
            sum.seconds += task->seconds;
        }
    return sum;
}

typedef struct {
    Simulation *sim;
    bool measures;
    Kept start, end;
    Trial on_cores;
} Standard;

typedef struct {
    Trial trial;
    double difference, ledger;
    bool agrees;
} Verdict;

static Verdict try_on_device(const Standard *standard, const char *kind) {
    Simulation *sim = standard->sim;
    Verdict verdict = {trial_run(sim, &standard->start, kind, standard->measures), INFINITY,
                       INFINITY};
    if (verdict.trial.finished) {
        verdict.difference =
            fmax(trial_difference(sim, &standard->end),
                 measures_difference(&verdict.trial.measures, &standard->on_cores.measures));
        verdict.ledger = trial_ledger_difference(sim, &standard->end);
    }
    verdict.agrees = fmax(verdict.difference, verdict.ledger) <=
                     (sim->model.gas.stellar ? ALLOWED_STELLAR : ALLOWED);
    return verdict;
}

static void report(const Standard *standard, const char *kind, const Verdict *verdict,
                   Score *score) {
    const TaskTime core = time_in(&standard->on_cores, kind),
                   device = time_in(&verdict->trial, kind);
    const bool agrees = device.device_runs > 0 && verdict->agrees;
    say("%-26s %10.1e %12.3f %12.3f %9.2f %9.1e  %s\n", kind, verdict->difference,
        1e3 * core.seconds, 1e3 * device.seconds, core.seconds / device.seconds, verdict->ledger,
        agrees ? "ok" : "WRONG");
    if (!verdict->trial.finished)
        say("%s\n", verdict->trial.failure.text);
    score->checked++;
    score->wrong += !agrees;
}

/* A kind alone leaves the rest to the cores, which on a real grid takes minutes for them all. */
static void check_kinds(Simulation *sim, bool is_rough, Score *score) {
    Standard standard = {sim, is_rough && sim->model.balanced, kept_create(sim)};
    standard.on_cores = trial_run(sim, &standard.start, "", standard.measures);
    if (!standard.on_cores.finished)
        fail_together(STATUS_FAILED, "on the cores: %s", standard.on_cores.failure.text);
    standard.end = kept_create(sim);
    try_on_device(&standard, "all"); /* a driver may compile a kernel at its first launch */
    const Verdict all = try_on_device(&standard, "all");
    const bool isolates = is_rough || !all.agrees;
    if (!isolates)
        say("The kinds agree together, so each row has the differences of them all.\n");

    say("%-26s %10s %12s %12s %9s %9s\n", "kind", "difference", "one core, ms", "device, ms",
        "speed-up", "ledger");
    for (int i = 0; i < standard.on_cores.kinds; i++) {
        const char *kind = standard.on_cores.tasks[i].name;
        if (!kind_has_kernel(kind))
            continue;
        const Verdict verdict = isolates ? try_on_device(&standard, kind) : all;
        report(&standard, kind, &verdict, score);
    }
    report(&standard, "all", &all, score);
    say("%.2f M cell-steps/s on the device, in %.0f launches a step\n",
        1e-6 * TRIAL_STEPS * (double)grid_cells(&sim->model.grid) / all.trial.seconds,
        all.trial.device.launches / TRIAL_STEPS);
    kept_destroy(&standard.start, sim);
    kept_destroy(&standard.end, sim);
}

static void check_case(const char *title, const Params *params, bool is_rough, Score *score) {
    Simulation *sim = simulation_create(params, operator_table(), ranks_count(),
                                        input_most_workers(runtime_workers()));
    const Grid *grid = &sim->model.grid;
    say("\n%s: %d steps of %d x %d x %d cells, in %d tile%s\n", title, TRIAL_STEPS, grid->r.n,
        grid->nphi, grid->z.n, sim->model.tiling.count, sim->model.tiling.count > 1 ? "s" : "");
    task_place_kinds("");
    Error error = {""};
    if (is_rough)
        rough_set_up(sim);
    else if (!problem_set_up(problem_find(params->problem.name), sim, &(Equilibrium){0}, &error))
        fail_together(STATUS_BAD_INPUT, "%s", error.text);
    step_begin(sim);
    if (is_rough)
        sim->clock.dt_ceiling = INFINITY; /* a gentle start would hide small errors */
    runtime_wait();
    check_kinds(sim, is_rough, score);
    simulation_destroy(sim);
}

/* The user's keys, and then those that this command needs. The caller frees the list. */
static Arguments insisting_on_devices(Arguments arguments) {
    char **overrides = ALLOCATE(char *, arguments.override_count + 2);
    for (int i = 0; i < arguments.override_count; i++)
        overrides[i] = arguments.overrides[i];
    overrides[arguments.override_count++] = "tasks.devices=opencl";
    overrides[arguments.override_count++] = "tasks.on_device=all";
    arguments.overrides = overrides;
    return arguments;
}

void command_devices(const Arguments *arguments) {
    ranks_start();
    Arguments wanted = insisting_on_devices(*arguments);
    const bool is_rough = !arguments->config;
    const int cases = is_rough ? ROUGH_CASES : 1;
    Params *params = ALLOCATE(Params, cases);
    for (int i = 0; i < cases; i++) {
        if (is_rough) {
            wanted.config = "the built-in config";
            wanted.config_text = rough_cases[i].config;
        }
        input_load(&params[i], &wanted);
    }
    free((void *)wanted.overrides);

    runtime_start(params);
    if (ranks_is_root())
        opencl_describe(stdout);
    Score score = {0};
    for (int i = 0; i < cases; i++)
        check_case(is_rough ? rough_cases[i].title : arguments->config, &params[i], is_rough,
                   &score);
    free(params);
    runtime_stop();
    if (score.wrong > 0)
        fail_together(STATUS_FAILED,
                      "%d of %d checks differ from the cores. Do not trust this device: run with "
                      "tasks.devices=none, or list only the sound kinds in tasks.on_device.",
                      score.wrong, score.checked);
    say("\nAll %d checks agree with the cores.\n", score.checked);
    ranks_stop();
}
