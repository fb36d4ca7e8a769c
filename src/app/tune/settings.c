#include "app/tune/settings.h"

#include <math.h>
#include <string.h>

#include "grid/span.h"
#include "grid/tile.h"
#include "grid/tiling.h"

/* Far more tiles than workers only add overhead, and such trials would eat the budget. */
enum { MOST_TILES_PER_WORKER = 64 };

static const double core_shares[] = {0.0, 1.0, 0.1, 0.3, 0.5, 0.05, 0.2, 0.4, 0.65, 0.8};

bool setting_equals(const Setting *a, const Setting *b) {
    return a->rings_r == b->rings_r && a->rings_z == b->rings_z && a->tiles == b->tiles &&
           a->on_cores == b->on_cores && a->fuse == b->fuse &&
           strcmp(a->scheduler.name, b->scheduler.name) == 0;
}

void setting_apply(const Setting *setting, Params *params) {
    params->tasks.tile_r = setting->tile_r;
    params->tasks.tile_z = setting->tile_z;
    params->tasks.core_share = setting->core_share;
    if (setting->core_share == 1.0) {
        params->tasks.core_share = INFINITY;
        params->tasks.devices = DEVICES_NONE;
        params->device_plan = (DevicePlan){0};
    }
    params->tasks.fuse = setting->fuse;
    snprintf(params->tasks.scheduler, sizeof params->tasks.scheduler, "%s",
             setting->scheduler.name);
}

static Setting with_tiling(const Sweep *sweep, Setting setting) {
    Params params = *sweep->params;
    setting_apply(&setting, &params);
    Tiling tiling = tiling_create(
        &params, sweep->ranks, setting.core_share == 1.0 ? sweep->workers_alone : sweep->workers);
    double rings = 0.0;
    for (const Tile *tile = tiling.tiles; tile < tiling.tiles + tiling.count; tile++)
        if (params.device_plan.devices == 0 || tile->device == ON_CORES)
            rings += (double)tile->nr * tile->nz;
    tiling_destroy(&tiling);
    setting.rings_r = tiling.tile_r;
    setting.rings_z = tiling.tile_z;
    setting.tiles = tiling.count;
    setting.on_cores = rings / span_nr(&params) / span_nz(&params);
    return setting;
}

Setting setting_crossed(const Sweep *sweep, const Setting *base, const Setting *other,
                        SweepStage stage) {
    Setting crossed = *base;
    if (stage == SWEEP_SHAPES) {
        crossed.tile_r = other->tile_r;
        crossed.tile_z = other->tile_z;
    } else if (stage == SWEEP_SHARES) {
        crossed.core_share = other->core_share;
    } else {
        crossed.fuse = other->fuse;
        crossed.scheduler = other->scheduler;
    }
    return with_tiling(sweep, crossed);
}

void settings_add(Settings *settings, const Sweep *sweep, const Setting *setting) {
    for (int i = 0; i < settings->count; i++)
        if (setting_equals(&settings->at[i], setting))
            return;
    if (settings->count < SETTINGS_MAX && setting->tiles >= sweep->ranks)
        settings->at[settings->count++] = *setting;
}

Setting settings_own(const Sweep *sweep) {
    const Params *params = sweep->params;
    return with_tiling(sweep, (Setting){params->tasks.tile_r, params->tasks.tile_z,
                                        params->tasks.core_share, params->tasks.fuse,
                                        sweep->own_scheduler});
}

bool settings_have_shares(const Sweep *sweep) {
    return sweep->params->device_plan.devices > 0 &&
           strcmp(sweep->params->tasks.on_device, "auto") == 0;
}

static double distance(const Setting *a, const Setting *b) {
    return hypot(log((double)a->rings_r / b->rings_r), log((double)a->rings_z / b->rings_z));
}

/* The grid cut into 1, 2, 4... tiles each way. */
static void add_shapes(Settings *settings, const Sweep *sweep, const Setting *base) {
    const int nr = span_nr(sweep->params), nz = span_nz(sweep->params);
    const long most_tiles = (long)MOST_TILES_PER_WORKER * sweep->ranks * sweep->workers;
    for (int along_r = 1; along_r <= nr / HALO_DEPTH; along_r *= 2)
        for (int along_z = 1; along_z <= nz / HALO_DEPTH && (long)along_r * along_z <= most_tiles;
             along_z *= 2) {
            const Setting size = {(nr + along_r - 1) / along_r, (nz + along_z - 1) / along_z},
                          shape = setting_crossed(sweep, base, &size, SWEEP_SHAPES);
            settings_add(settings, sweep, &shape);
        }
    for (int i = 1; i < settings->count; i++)
        for (Setting *at = &settings->at[i];
             at > settings->at && distance(at, base) < distance(at - 1, base); at--) {
            const Setting nearer = at[0];
            at[0] = at[-1];
            at[-1] = nearer;
        }
}

static void add_shares(Settings *settings, const Sweep *sweep, const Setting *base) {
    const bool has_room = tiling_has_room_for_cores(sweep->params, sweep->ranks);
    for (size_t i = 0; i < sizeof core_shares / sizeof *core_shares; i++) {
        if (!has_room && core_shares[i] > 0.0 && core_shares[i] < 1.0)
            continue;
        const Setting shared =
            setting_crossed(sweep, base, &(Setting){.core_share = core_shares[i]}, SWEEP_SHARES);
        settings_add(settings, sweep, &shared);
    }
}

static void add_policies(Settings *settings, const Sweep *sweep, const Setting *base) {
    for (int i = -1; i < sweep->scheduler_count; i++) {
        Setting setting = *base;
        setting.scheduler = i < 0 ? base->scheduler : sweep->schedulers[i];
        settings_add(settings, sweep, &setting);
        setting.fuse = !setting.fuse;
        settings_add(settings, sweep, &setting);
    }
}

void settings_add_variants(Settings *settings, const Sweep *sweep, const Setting *base,
                           SweepStage stage) {
    settings_add(settings, sweep, base);
    if (stage == SWEEP_SHARES)
        add_shares(settings, sweep, base);
    else if (stage == SWEEP_SHAPES)
        add_shapes(settings, sweep, base);
    else
        add_policies(settings, sweep, base);
}
