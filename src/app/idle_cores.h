/* StarPU is built for only so many workers a rank. On a larger node, more ranks use the rest. */
#pragma once

#include "params/params.h"

/* Keeps the command line, which the advice repeats. */
void idle_cores_remember(char *const argv[]);

/* These print nothing unless more ranks would be faster. The first gives the command that would
 * use every core, and for a run the one that would go on with it. */
void idle_cores_advise(const Params *params);

/* A line with the words to put before `lobeflow`. Without a grid, they suit any that is large. */
void idle_cores_print_launcher(const Params *params, bool has_grid, const char *heading);
