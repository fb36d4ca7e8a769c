/* What a rank's cores are for: workers, or the threads that serve its devices and its messages. */
#pragma once

#include <stdbool.h>

typedef struct {
    int cores, devices;
    bool has_messages; /* there are other ranks */
    int most_workers;  /* that StarPU allows */
    int workers;       /* that the user asks for, or 0 */
} CrewNeeds;

/* A serving thread that is kept no core shares the workers'. */
typedef struct {
    int workers;
    int device_cores;  /* one for each device, or none */
    int message_cores; /* one, or none */
} Crew;

Crew crew_plan(CrewNeeds needs);

static inline int crew_cores(Crew crew) {
    return crew.workers + crew.device_cores + crew.message_cores;
}
