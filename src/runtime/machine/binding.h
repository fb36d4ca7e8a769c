/* Keeping this rank's threads on its own cores. StarPU would put every rank on the first ones. */
#pragma once

#include <stdio.h>

#include "runtime/machine/crew.h"

/* Lets this thread use all the rank's cores. The threads that it creates inherit this. */
void binding_confine(Crew crew);

/* Moves this thread to any core that is kept for messages, for StarPU's MPI thread to inherit. */
void binding_enter_message_core(Crew crew);

/* After StarPU has started: the workers, and the devices' threads. */
void binding_pin_workers(Crew crew);

/* The rank's cores, and what the calls above would do. */
void binding_describe(FILE *out, Crew crew);
