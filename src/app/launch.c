#include "app/launch.h"

#include "app/announce.h"
#include "app/input.h"
#include "io/folder.h"
#include "io/summary.h"
#include "problems/problem.h"
#include "runtime/ranks.h"
#include "runtime/runtime.h"
#include "tasks/step.h"

Simulation *launch_begin(const Params *params) {
    Error error = {""};
    input_require(input_check_folder(params, &error), &error);

    runtime_start(params);
    Simulation *sim =
        simulation_create(params, ranks_count(), input_most_workers(runtime_workers()));
    announce_start(sim);

    Equilibrium equilibrium = {0};
    if (!problem_find(params->problem.name)->set_up(sim, &equilibrium, &error)) {
        launch_end(sim);
        fail_together(STATUS_BAD_INPUT, "%s", error.text);
    }
    announce_stars(&equilibrium);
    step_begin(sim);
    runtime_wait();

    input_require(!ranks_is_root() || folder_prepare(params, &error), &error);
    summary_write_parameters(params);
    summary_write_equilibrium(params, &equilibrium);
    return sim;
}

void launch_end(Simulation *sim) {
    runtime_wait();
    simulation_destroy(sim);
    runtime_stop();
}
