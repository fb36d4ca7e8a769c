/* Masses and lengths that are given with a unit, as in "0.6 Msun". */
#pragma once

#include "params/draft.h"

/* Reads any key's value. The number of a quantity stays in its own unit for now. */
bool quantities_parse(Draft *draft, const Key *key, const char *text, Error *error);

/* Once all keys are read: settles the run's units, and brings every quantity into them. */
bool quantities_convert(Draft *draft, const ParamsSource *source, Error *error);

/* A period is not known until the stars are built, so a time in orbits goes to a key of its own.
 * Then this returns that key, and cuts the unit off `text`. */
const Key *quantities_key_for(const Key *key, char *text);
