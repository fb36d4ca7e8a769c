#include "core/environment.h"

#include <stdlib.h>

#include "core/error.h"

void environment_set(const char *name, const char *value, bool overwrite) {
    if (setenv(name, value, overwrite) != 0)
        fail("out of memory while setting %s", name);
}
