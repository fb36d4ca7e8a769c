/* The definition of every key. A new key is a member of Params and a row in table.c. */
#pragma once

#include <stddef.h>

#include "params/params.h"

typedef enum { KEY_REAL, KEY_INT, KEY_LONG, KEY_BOOL, KEY_TEXT, KEY_CHOICE } KeyType;

/* The word that a numeric key takes besides numbers. The last is `auto` too, for a key whose 0
 * means something else. */
typedef enum { NUMBERS_ONLY, OR_NONE, OR_AUTO, OR_AUTO_BESIDE_ZERO } KeyWord;

/* What has a dimension may be given with a unit. Wall time is always kept in seconds. */
typedef enum {
    NO_UNITS,
    IS_MASS,
    IS_LENGTH,
    IS_TIME,
    IS_TEMPERATURE,
    IS_ANGLE,
    IS_WALL_TIME
} Dimension;

/* Both ends are included, unless `excludes_low`. Left at zero, it admits any finite number. */
typedef struct {
    double low, high;
    bool excludes_low;
} KeyRange;

typedef struct {
    const char *section, *name;
    size_t offset; /* in Params */
    KeyType type;
    const char *preset;      /* the default, as a user would type it; or NULL, and then: */
    const char *preset_note; /* what happens when the key is left out */
    KeyRange range;
    KeyWord word;
    Dimension dimension;
    const char *in_orbits;      /* the key of this section that takes a value in orbits, if any */
    const char *const *choices; /* in the order of the enum, then NULL */
    bool is_path;               /* other text is a name, and is read in lower case */
    unsigned problems;          /* bit p is set if it applies to problem p; 0 for all */
    unsigned gases;             /* likewise, for gas.eos */
    const char *help;
} Key;

#define MOST_DONOR_FILL 1.2

/* The keys of a section are adjacent. */
extern const Key params_keys[];
extern const int params_key_count;

extern const char *const params_problem_names[], *const params_eos_names[];

static inline bool params_key_suits_problem(const Key *key, ProblemName problem) {
    return key->problems == 0 || (key->problems >> problem & 1U);
}

static inline bool params_key_applies(const Key *key, const Params *params) {
    return params_key_suits_problem(key, params->problem.name) &&
           (key->gases == 0 || (key->gases >> params->gas.eos & 1U));
}

static inline bool params_key_is_bounded(const Key *key) {
    return key->range.low < key->range.high;
}
