/* The kinds of task that have a kernel for devices. */
#pragma once

#include "params/params.h"

/* Refuses a tasks.on_device that names any other kind. */
bool kinds_check(const Params *params, Error *error);

bool kind_has_kernel(const char *kind);
