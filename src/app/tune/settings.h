/* The settings that a sweep chooses among. */
#pragma once

#include "app/tune/sweep.h"

bool setting_equals(const Setting *a, const Setting *b);
void setting_apply(const Setting *setting, Params *params);

/* `base`, but with what a stage varies taken from `other`. */
Setting setting_crossed(const Sweep *sweep, const Setting *base, const Setting *other,
                        SweepStage stage);

enum { SETTINGS_MAX = 512 };

typedef struct {
    Setting at[SETTINGS_MAX];
    int count;
} Settings;

/* Unless it is there already, or leaves a rank without a tile. */
void settings_add(Settings *settings, const Sweep *sweep, const Setting *setting);

Setting settings_own(const Sweep *sweep);

/* Whether there are devices, and the config leaves the cores their part of the tiles. */
bool settings_have_shares(const Sweep *sweep);

/* `base`, and then its variants for a stage before the final. The likeliest come first, so that a
 * short budget loses the others. */
void settings_add_variants(Settings *settings, const Sweep *sweep, const Setting *base,
                           SweepStage stage);
