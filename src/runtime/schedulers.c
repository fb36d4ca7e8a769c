#include "runtime/schedulers.h"

#include <starpu.h>
#include <stdlib.h>
#include <string.h>

#include "core/text/text.h"

static bool is_predefined(const char *name) {
    for (struct starpu_sched_policy **policy = starpu_sched_get_predefined_policies(); *policy;
         policy++)
        if (strcmp((*policy)->policy_name, name) == 0)
            return true;
    return false;
}

const char *scheduler_chosen(const Params *params, bool with_devices) {
    if (strcmp(params->tasks.scheduler, "auto") != 0)
        return params->tasks.scheduler;
    const char *from_environment = getenv("STARPU_SCHED");
    if (from_environment && *from_environment)
        return from_environment;
    return with_devices ? DEFAULT_DEVICE_SCHEDULER : DEFAULT_SCHEDULER;
}

bool scheduler_takes_models(const char *name) {
    return strcmp(name, "modular-heteroprio-heft") != 0;
}

void schedulers_list(char *text, size_t size) {
    *text = '\0';
    for (struct starpu_sched_policy **policy = starpu_sched_get_predefined_policies(); *policy;
         policy++) {
        text_append(text, size, *text ? ", " : "");
        text_append(text, size, (*policy)->policy_name);
    }
}

bool scheduler_check(const char *name, const char *key, Error *error) {
    if (is_predefined(name))
        return true;
    char known[1024];
    schedulers_list(known, sizeof known);
    return error_set(error, "%s: there is no scheduler '%s'; choose from %s", key, name, known);
}
