/* What this process may allocate and has used, in bytes. A limit that is not set is INFINITY. */
#pragma once

/* The tightest limit of its control groups, which a batch job's ranks on a node share. */
double memory_limit_of_group(void);

/* What is left under `ulimit -v` and `ulimit -d`. */
double memory_left_to_process(void);

/* The most that has been resident at once. */
double memory_peak_of_process(void);
