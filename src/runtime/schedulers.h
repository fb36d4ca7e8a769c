/* StarPU's scheduling policies. The full tests run every one that is listed. */
#pragma once

#include <stdio.h>

#include "params/params.h"

/* Work stealing keeps a tile on one core; only timing models can weigh a core against a GPU. */
#define DEFAULT_SCHEDULER "lws"
#define DEFAULT_DEVICE_SCHEDULER "dmdas"

/* tasks.scheduler; or if that is auto, STARPU_SCHED or the default. */
const char *scheduler_chosen(const Params *params, bool with_devices);

/* modular-heteroprio-heft never places a task whose model has too few timings, so it gets none. */
bool scheduler_takes_models(const char *name);

/* `key` is the parameter to blame. */
bool scheduler_check(const char *name, const char *key, Error *error);

/* Their names, separated by commas. */
void schedulers_list(char *text, size_t size);
