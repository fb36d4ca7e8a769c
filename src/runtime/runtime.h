/* Starting and stopping StarPU. */
#pragma once

#include "core/params.h"

/* Refuses a scheduler that StarPU does not have. It starts nothing. */
bool runtime_check(const Params *params, Error *error);

/* The CPU workers that runtime_start() gives this rank. Collective once the ranks have started. */
int runtime_plan_workers(const Params *params);

/* Collective; follows ranks_start(). */
void runtime_start(const Params *params);
void runtime_stop(void);

/* Until every task and transfer that this rank has submitted is done. */
void runtime_wait(void);

int runtime_workers(void);
const char *runtime_scheduler(void);

/* StarPU's version, limits and schedulers, and this rank's share of the machine. */
void runtime_describe(FILE *out);
