/* `lobeflow run`. */
#include "app/alarm.h"
#include "app/evolve.h"
#include "app/input.h"
#include "runtime/ranks.h"

void command_run(const Arguments *arguments) {
    Params params;
    Error error = {""};
    alarm_listen();
    ranks_start();
    input_load(&params, arguments);
    input_require(input_check_stop(&params, &error), &error);
    evolve_from_start(&params);
    ranks_stop();
}
