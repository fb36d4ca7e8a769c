/* Every thread of StarPU's polls when it has nothing to do. Here each is made to give way, to this
 * run's other threads and to other runs. On a core of its own that costs next to nothing. */
#pragma once

/* After StarPU has started, and before it stops. */
void idling_start(void);
void idling_stop(void);
