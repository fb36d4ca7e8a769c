#include "app/tune/results.h"

#include <math.h>
#include <stdlib.h>

#include "app/tune/search.h"
#include "app/tune/standings.h"
#include "core/memory.h"
#include "grid/span.h"

static const char *const stage_names[SWEEP_STAGES] = {"shares", "shapes", "policies", "final"};

static const char *truth(bool value) { return value ? "true" : "false"; }

static void write_setting(FILE *out, const Sweep *sweep, const Setting *setting) {
    fprintf(out, "%4d tiles of %3d x %-3d  ", setting->tiles, setting->rings_r, setting->rings_z);
    if (settings_have_shares(sweep))
        fprintf(out, "cores %3.0f%%  ", 100.0 * setting->on_cores);
    fprintf(out, "%-7s  %-8s", setting->fuse ? "fused" : "unfused", setting->scheduler.name);
}

void results_write_trial(FILE *out, const Sweep *sweep, const Trial *trial) {
    fprintf(out, "%-9s ", stage_names[trial->stage]);
    write_setting(out, sweep, &trial->entrant->setting);
    fprintf(out, " %10.3f ms a step\n", 1e3 * trial->step_seconds);
}

typedef struct {
    Interval seconds, ratio;
} Standing;

/* The caller frees them. */
static Standing *standings_of(const Entrants *entrants) {
    Standing *standings = ALLOCATE(Standing, entrants->count);
    for (int e = 0; e < entrants->count; e++)
        standings[e] = (Standing){standings_seconds(&entrants->at[e]),
                                  standings_ratio(entrants, &entrants->at[e], entrants->at)};
    return standings;
}

static void write_columns(FILE *out, Interval interval) {
    fprintf(out, ",%.6g,%.6g,%.6g", interval.value, interval.low, interval.high);
}

void results_write_trials(FILE *out, const Sweep *sweep, int steps) {
    const Params *params = sweep->params;
    const double cells = (double)span_nr(params) * params->grid.nphi * span_nz(params);
    fputs("stage,round,tile_r,tile_z,tiles,fuse,scheduler,is_config,steps,seconds_per_step,"
          "cell_steps_per_second,core_share,typical_seconds,typical_seconds_low,"
          "typical_seconds_high,ratio,ratio_low,ratio_high\n",
          out);
    const Trial *trial = sweep->trials;
    for (SweepStage stage = 0; stage < SWEEP_STAGES; stage++) {
        Standing *standings = standings_of(&sweep->entrants[stage]);
        for (; trial < sweep->trials + sweep->trial_count && trial->stage == stage; trial++) {
            const Setting *setting = &trial->entrant->setting;
            const Standing standing = standings[trial->entrant - sweep->entrants[stage].at];
            fprintf(out, "%s,%d,%d,%d,%d,%s,%s,%s,%d,%.6g,%.6g,%.4g", stage_names[stage],
                    trial->round, setting->rings_r, setting->rings_z, setting->tiles,
                    truth(setting->fuse), setting->scheduler.name,
                    truth(setting_equals(setting, &sweep->own)), steps, trial->step_seconds,
                    cells / trial->step_seconds, setting->on_cores);
            write_columns(out, standing.seconds);
            write_columns(out, standing.ratio);
            fputc('\n', out);
        }
        free(standings);
    }
}

static void write_interval(FILE *out, Interval interval, double unit) {
    fprintf(out, "%.3g", interval.value / unit);
    if (isfinite(interval.high))
        fprintf(out, " (%.3g to %.3g)", interval.low / unit, interval.high / unit);
}

static const char *verdict_on(Interval ratio) {
    return ratio.high < 1.0 ? "faster" : ratio.low > 1.0 ? "slower" : "cannot be told apart";
}

void results_write_stages(FILE *out, const Sweep *sweep) {
    for (SweepStage stage = 0; stage < SWEEP_STAGES; stage++) {
        const Entrants *entrants = &sweep->entrants[stage];
        Standing *standings = standings_of(entrants);
        if (entrants->count > 0)
            fprintf(out, "\n%s: trials; ms a step; over the first's. Intervals are of %.0f%%.\n",
                    stage_names[stage], 100.0 * STANDINGS_CONFIDENCE);
        for (int e = 0; e < entrants->count; e++) {
            write_setting(out, sweep, &entrants->at[e].setting);
            fprintf(out, " %3d;  ", entrants->at[e].rounds);
            write_interval(out, standings[e].seconds, 1e-3);
            if (e > 0) {
                fputs(";  ", out);
                write_interval(out, standings[e].ratio, 1.0);
                fprintf(out, ": %s", verdict_on(standings[e].ratio));
            }
            fputc('\n', out);
        }
        free(standings);
    }
}

static void write_verdict(FILE *out, const Sweep *sweep, const Entrants *finalists) {
    const Entrant *own = finalists->at, *winner = standings_winner(finalists);
    fputs("# A step takes ", out);
    write_interval(out, standings_seconds(winner), 1.0);
    fputs(" s with these settings.\n", out);
    if (winner == own) {
        fputs("# They are the config's: no others were shown to be faster.\n", out);
    } else {
        fputs("# That is ", out);
        write_interval(out, standings_ratio(finalists, winner, own), 1.0);
        fputs(" times as long as with the config's.\n", out);
    }
    int ties = 0;
    for (const Entrant *rival = own; rival < own + finalists->count; rival++) {
        const Interval ratio = standings_ratio(finalists, rival, winner);
        if (rival == winner || ratio.low > 1.0)
            continue;
        if (ties++ == 0)
            fputs("# These cannot be told apart from them, and take so many times as long:\n", out);
        fputs("# ", out);
        write_setting(out, sweep, &rival->setting);
        fputc(' ', out);
        write_interval(out, ratio, 1.0);
        fputc('\n', out);
    }
    if (ties > 0)
        fprintf(out, "# For narrower intervals, raise tune.%s or quieten the machine.\n",
                own->rounds == sweep->params->tune.repeats ? "repeats" : "seconds");
}

static void write_size(FILE *out, const char *key, int size) {
    if (size > 0)
        fprintf(out, "%s = %d\n", key, size);
    else
        fprintf(out, "%s = auto\n", key);
}

static void write_share(FILE *out, double core_share) {
    if (core_share == 1.0)
        fputs("devices = none\ncore_share = auto\n", out);
    else if (isfinite(core_share))
        fprintf(out, "core_share = %g\n", core_share);
    else
        fputs("core_share = auto\n", out);
}

void results_write_advice(FILE *out, const Sweep *sweep) {
    const Setting *advised = sweep_advice(sweep);
    fprintf(out, "# Ranks: %d. Workers on each: %d. Trials: %d, in %.0f s.\n", sweep->ranks,
            advised->core_share == 1.0 ? sweep->workers_alone : sweep->workers, sweep->trial_count,
            sweep->spent);
    if (sweep->entrants[SWEEP_FINAL].count > 1)
        write_verdict(out, sweep, &sweep->entrants[SWEEP_FINAL]);
    else
        fputs("# These are the config's settings. The sweep was cut short of its final stage: "
              "raise tune.seconds.\n",
              out);
    fputs("[tasks]\n", out);
    write_size(out, "tile_r", advised->tile_r);
    write_size(out, "tile_z", advised->tile_z);
    if (settings_have_shares(sweep))
        write_share(out, advised->core_share);
    fprintf(out, "fuse = %s\nscheduler = %s\n", truth(advised->fuse), advised->scheduler.name);
}
