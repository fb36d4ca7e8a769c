/* The environment, through which StarPU and MPI take their settings. */
#pragma once

#include <stdbool.h>

/* Without `overwrite`, a value that the user has set stays. */
void environment_set(const char *name, const char *value, bool overwrite);
