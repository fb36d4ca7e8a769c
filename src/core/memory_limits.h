/* What the system lets this process allocate. Both are in bytes, and INFINITY if it sets no limit.
 */
#pragma once

/* The tightest limit of its control groups, which a batch job's ranks on a node share. */
double memory_limit_of_group(void);

/* What is left under `ulimit -v` and `ulimit -d`. */
double memory_left_to_process(void);
