#include "app/tune/bench.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "app/announce.h"
#include "app/input.h"
#include "app/review.h"
#include "core/stopwatch.h"
#include "io/files/folder.h"
#include "io/snapshot/snapshot.h"
#include "operators/table.h"
#include "problems/problem.h"
#include "runtime/ranks.h"
#include "runtime/runtime.h"
#include "tasks/assembly.h"
#include "tasks/step.h"

enum { MOST_STEPS = 50 };
static const double trial_seconds = 0.5;

static void set_path(char *member, const Path *path) {
    if (strlen(path->text) >= PARAMS_TEXT_MAX)
        fail_together(STATUS_BAD_INPUT, "output.dir is too long a path");
    memcpy(member, path->text, strlen(path->text) + 1);
}

static void remove_scratch(Bench *bench, const Params *params) {
    if (!bench->has_stars)
        return;
    Params scratch = *params;
    set_path(scratch.output.dir, &bench->scratch);
    scratch.output.overwrite = true;
    Error error;
    ranks_barrier();
    if (ranks_is_root() && (!folder_prepare(&scratch, &error) || rmdir(scratch.output.dir) != 0))
        fprintf(stderr, "lobeflow: note: cannot remove %s\n", scratch.output.dir);
}

static Simulation *create(const Params *params) {
    return simulation_create(params, operator_table(), ranks_count(),
                             input_most_workers(runtime_workers()));
}

static void destroy(Simulation *sim) {
    runtime_wait();
    simulation_destroy(sim);
}

static void set_up(Simulation *sim, const Problem *problem, Equilibrium *equilibrium) {
    Error error = {""};
    if (!problem_set_up(problem, sim, equilibrium, &error)) {
        destroy(sim);
        fail_together(STATUS_BAD_INPUT, "%s", error.text);
    }
    step_begin(sim);
    runtime_wait();
}

static void build_stars(Bench *bench, const Params *params) {
    Simulation *sim = create(params);
    Equilibrium equilibrium = {0};
    set_up(sim, problem_find(params->problem.name), &equilibrium);
    review_count_cells(params, &equilibrium);
    announce_stars(params, &equilibrium);
    bench->omega = sim->model.omega;

    bench->scratch = path_format("%s/tune_start_XXXXXX", params->output.dir);
    if (ranks_is_root() && !mkdtemp(bench->scratch.text))
        fail("cannot create %s: %s", bench->scratch.text, strerror(errno));
    ranks_broadcast(&bench->scratch, sizeof bench->scratch, 0);
    set_path(sim->model.params.output.dir, &bench->scratch);
    Snapshots snapshots = {0};
    snapshots_add(&snapshots, sim);
    snapshots_destroy(&snapshots);
    destroy(sim);
}

Bench bench_begin(const Params *params) {
    Bench bench = {.has_stars = problem_find(params->problem.name)->has_stars,
                   .devices = params->tasks.devices};
    runtime_start(params);
    if (bench.has_stars)
        build_stars(&bench, params);
    if (runtime_has_devices()) { /* their programs may take minutes to build */
        bench.steps = 1;
        bench_time_step(&bench, params);
    }
    bench.steps = params->tune.steps;
    return bench;
}

static double time_steps(Bench *bench, Simulation *sim, int steps) {
    ranks_barrier();
    const double began = stopwatch_now();
    Error error = {""};
    for (int step = 0; step < steps; step++)
        if (!step_advance(sim, INFINITY, &error)) {
            remove_scratch(bench, &sim->model.params);
            destroy(sim);
            fail_together(STATUS_FAILED, "%s", error.text);
        }
    runtime_wait();
    double seconds = (stopwatch_now() - began) / steps;
    ranks_max(&seconds, 1);
    return seconds;
}

double bench_time_step(Bench *bench, const Params *params) {
    if (strcmp(params->tasks.scheduler, runtime_scheduler()) != 0 ||
        params->tasks.devices != bench->devices) {
        bench->devices = params->tasks.devices;
        runtime_stop();
        runtime_start(params);
    }
    Params trial = *params;
    if (bench->has_stars) {
        const Path snapshot = path_format("%s/" SNAPSHOT_FILE, bench->scratch.text, 0);
        set_path(trial.problem.file, &snapshot);
        trial.grid.omega = bench->omega;
    }
    Simulation *sim = create(&trial);
    set_up(sim, bench->has_stars ? &problem_file : problem_find(params->problem.name),
           &(Equilibrium){0});

    /* The first step has more tasks than the others, and finds every cache cold. */
    const double first = time_steps(bench, sim, 1);
    if (bench->steps == 0)
        bench->steps = (int)fmin(ceil(trial_seconds / first), MOST_STEPS);
    const double seconds = time_steps(bench, sim, bench->steps);
    destroy(sim);
    return seconds;
}

void bench_end(Bench *bench, const Params *params) {
    remove_scratch(bench, params);
    runtime_stop();
}
