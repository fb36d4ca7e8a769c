#include "io/history.h"

#include <errno.h>
#include <string.h>

#include "io/output_file.h"
#include "runtime/ranks.h"

static const char *const total_names[TOTALS] = {
    [TOTAL_MASS] = "mass",
    [TOTAL_ANGULAR_MOMENTUM] = "angular_momentum",
    [TOTAL_ENERGY] = "energy",
};
static const char *const cause_names[CAUSES] = {
    [CAUSE_FLOOR] = "floor", [CAUSE_RADIATION] = "radiation"};

const char *history_total_name(Total total) { return total_names[total]; }

static bool cause_applies(const Model *model, Cause cause) {
    return cause != CAUSE_RADIATION || model_radiates(model);
}

static void write_header(FILE *out, const Model *model) {
    fputs("step,time,dt", out);
    for (Total x = 0; x < TOTALS; x++)
        fprintf(out, ",%s", total_names[x]);
    fputs(",max_density", out);
    for (Total x = 0; x < TOTALS; x++) {
        fprintf(out, ",%s_outflow", total_names[x]);
        for (Cause cause = 0; cause < CAUSES; cause++)
            if (cause_applies(model, cause))
                fprintf(out, ",%s_added_%s", total_names[x], cause_names[cause]);
    }
    if (model_radiates(model))
        fputs(",radiation_energy,luminosity", out);
    fputc('\n', out);
}

static void write_row(FILE *out, const Model *model, const Clock *clock, const Totals *totals) {
    fprintf(out, "%ld,%.17g,%.17g", clock->step, clock->time, clock->dt);
    for (Total x = 0; x < TOTALS; x++)
        fprintf(out, ",%.17g", totals->total[x]);
    fprintf(out, ",%.17g", totals->max_density);
    for (Total x = 0; x < TOTALS; x++) {
        fprintf(out, ",%.17g", totals->ledger.outflow[x]);
        for (Cause cause = 0; cause < CAUSES; cause++)
            if (cause_applies(model, cause))
                fprintf(out, ",%.17g", totals->ledger.added[cause][x]);
    }
    if (model_radiates(model))
        fprintf(out, ",%.17g,%.17g", totals->radiation_energy, totals->luminosity);
    fputc('\n', out);
}

History history_begin(Simulation *sim) {
    History history = {.path = path_format("%s/" HISTORY_FILE, sim->model.params.output.dir),
                       .last_step = -1};
    if (ranks_is_root()) {
        history.out = fopen(history.path.text, "w");
        if (!history.out)
            fail("cannot create %s: %s", history.path.text, strerror(errno));
        write_header(history.out, &sim->model);
    }
    history_add(&history, sim);
    history.first = history.last;
    return history;
}

void history_add(History *history, Simulation *sim) {
    if (history->last_step == sim->clock.step)
        return;
    history->last_step = sim->clock.step;
    history->last = totals_now(sim);
    if (history->out) {
        write_row(history->out, &sim->model, &sim->clock, &history->last);
        output_flush(history->out, history->path.text);
    }
}

void history_close(History *history) {
    if (history->out && fclose(history->out) != 0)
        fail("cannot write %s: %s", history->path.text, strerror(errno));
    history->out = NULL;
}

double history_drift(const History *history, Total total) {
    const Totals *first = &history->first, *last = &history->last;
    double drift = last->total[total] - first->total[total];
    drift += last->ledger.outflow[total] - first->ledger.outflow[total];
    for (Cause cause = 0; cause < CAUSES; cause++)
        drift -= last->ledger.added[cause][total] - first->ledger.added[cause][total];
    return drift;
}
