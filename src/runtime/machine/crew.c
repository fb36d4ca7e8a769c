#include "runtime/machine/crew.h"

/* Quick messages are worth an eighth of the workers. Beside a device, which does most of the work,
 * they are worth any but the last two. */
enum { FEWEST_WORKERS = 7, FEWEST_WORKERS_WITH_DEVICES = 2 };

static int least(int a, int b) { return a < b ? a : b; }

Crew crew_plan(CrewNeeds needs) {
    const bool is_asked = needs.workers > 0;
    Crew crew = {0};
    if (needs.cores - needs.devices >= (is_asked ? needs.workers : 1))
        crew.device_cores = needs.devices;

    const int left = needs.cores - crew.device_cores;
    const int fewest = needs.devices > 0 ? FEWEST_WORKERS_WITH_DEVICES : FEWEST_WORKERS;
    crew.message_cores =
        needs.has_messages && left > (is_asked ? needs.workers : least(fewest, needs.most_workers));
    crew.workers = is_asked ? needs.workers : least(left - crew.message_cores, needs.most_workers);
    return crew;
}
