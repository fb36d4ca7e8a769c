#include "app/tune/search.h"

#include <math.h>
#include <stdlib.h>

#include "app/tune/standings.h"
#include "core/memory.h"

enum { LEADERS = 3 };

typedef struct {
    double weight; /* in the budget. What one stage leaves passes to the others. */
    int rounds;    /* it admits no more entrants than can have so many */
} Plan;

static const Plan plans[SWEEP_STAGES] = {[SWEEP_SHARES] = {0.3, 2},
                                         [SWEEP_SHAPES] = {0.45, 2},
                                         [SWEEP_POLICIES] = {0.2, 2},
                                         [SWEEP_FINAL] = {0.35, 6}};

/* A stage under way. */
typedef struct {
    Sweep *sweep;
    SweepStage stage;
    Entrants *entrants;
    double began, deadline;
    int trials_before;
    unsigned short seed[3]; /* every rank draws the same */
} Heat;

static double deadline_of(const Sweep *sweep, SweepStage stage) {
    double weight_left = 0.0;
    for (SweepStage later = stage; later < SWEEP_STAGES; later++)
        weight_left += plans[later].weight;
    return sweep->spent +
           (sweep->params->tune.seconds - sweep->spent) * plans[stage].weight / weight_left;
}

/* By the mean cost of those so far. */
static double trials_left(const Heat *heat) {
    const Sweep *sweep = heat->sweep;
    const int own = sweep->trial_count - heat->trials_before;
    const double cost =
        own > 0 ? (sweep->spent - heat->began) / own : sweep->spent / sweep->trial_count;
    return (heat->deadline - sweep->spent) / cost;
}

static void run_trial(const Heat *heat, Entrant *entrant) {
    Sweep *sweep = heat->sweep;
    Trial trial = {entrant, heat->stage, entrant->rounds};
    sweep->run(sweep, &trial);
    entrant->log_seconds[entrant->rounds++] = log(trial.step_seconds);
    sweep->trials = GROW(Trial, sweep->trials, sweep->trial_count);
    sweep->trials[sweep->trial_count++] = trial;
    sweep->spent += trial.wall_seconds;
    if (sweep->record)
        sweep->record(sweep);
}

/* The first round. A pair is worth trying if it can have two. */
static void admit(const Heat *heat, const Settings *settings) {
    Entrants *entrants = heat->entrants;
    const int repeats = heat->sweep->params->tune.repeats;
    entrants->at = ALLOCATE(Entrant, settings->count);
    for (int i = 0; i < settings->count; i++) {
        const int with = i < 2 ? 2 : i + 1;
        const double rounds = fmin(repeats, i < 2 ? 2 : plans[heat->stage].rounds);
        if (heat->sweep->trial_count > 0 &&
            (settings->count < 2 || trials_left(heat) < with * rounds - i))
            return;
        entrants->at[entrants->count++] = (Entrant){settings->at[i], 0, ALLOCATE(double, repeats)};
        run_trial(heat, &entrants->at[i]);
    }
}

/* Lists those that go on to a round, and returns how many they are. The slowest are dropped only as
 * the time runs out; never before they have had two trials, and never in the final. */
static int choose_runners(const Heat *heat, int round, int runners[]) {
    int count = standings_rank(heat->entrants, round, runners);
    if (round == 1)
        return count;
    const int kept = (int)fmin(count, fmax(0.5 * trials_left(heat), LEADERS));
    if (heat->stage != SWEEP_FINAL && kept < count) {
        int first = 0;
        while (runners[first] != 0)
            first++;
        if (first >= kept)
            runners[kept] = 0;
        count = kept + (first >= kept);
    }
    return count <= trials_left(heat) ? count : 0;
}

/* Each later round has an order of its own, so that nothing that recurs can favour a setting. */
static void run_stage(Sweep *sweep, SweepStage stage, const Settings *settings) {
    Heat heat = {sweep,
                 stage,
                 &sweep->entrants[stage],
                 sweep->spent,
                 deadline_of(sweep, stage),
                 sweep->trial_count,
                 {1, 2, (unsigned short)stage}};
    admit(&heat, settings);
    int *runners = ALLOCATE(int, settings->count);
    for (int round = 1; round < sweep->params->tune.repeats && heat.entrants->count > 1; round++) {
        int left = choose_runners(&heat, round, runners);
        if (left == 0)
            break;
        while (left > 0) {
            int *drawn = &runners[(int)(erand48(heat.seed) * left)];
            run_trial(&heat, &heat.entrants->at[*drawn]);
            *drawn = runners[--left];
        }
    }
    free(runners);
}

/* Of those that stayed to the end of the stage; NULL if they are too few. */
static const Setting *in_place(const Entrants *entrants, int place) {
    if (entrants->count == 0)
        return NULL;
    int *order = ALLOCATE(int, entrants->count);
    const int count = standings_rank(entrants, entrants->at[0].rounds, order);
    const Setting *found = place < count ? &entrants->at[order[place]].setting : NULL;
    free(order);
    return found;
}

/* The leader, and what it would have been had a stage's runner-up won instead. */
static void add_finalists(Settings *settings, const Sweep *sweep, const Setting *leader) {
    static const struct {
        SweepStage stage;
        int place;
    } runners_up[] = {{SWEEP_SHARES, 1}, {SWEEP_SHAPES, 1}, {SWEEP_POLICIES, 1}, {SWEEP_SHAPES, 2}};
    settings_add(settings, sweep, &sweep->own);
    settings_add(settings, sweep, leader);
    for (size_t i = 0; i < sizeof runners_up / sizeof *runners_up; i++) {
        const Setting *other = in_place(&sweep->entrants[runners_up[i].stage], runners_up[i].place);
        if (other) {
            const Setting crossed = setting_crossed(sweep, leader, other, runners_up[i].stage);
            settings_add(settings, sweep, &crossed);
        }
    }
}

void sweep_search(Sweep *sweep) {
    sweep->own = settings_own(sweep);
    const Setting *leader = &sweep->own;
    Settings *settings = ALLOCATE(Settings, 1);
    for (SweepStage stage = settings_have_shares(sweep) ? SWEEP_SHARES : SWEEP_SHAPES;
         stage < SWEEP_STAGES; stage++) {
        settings->count = 0;
        if (stage == SWEEP_FINAL)
            add_finalists(settings, sweep, leader);
        else
            settings_add_variants(settings, sweep, leader, stage);
        run_stage(sweep, stage, settings);
        const Setting *fastest = in_place(&sweep->entrants[stage], 0);
        leader = fastest ? fastest : leader;
    }
    free(settings);
}

const Setting *sweep_advice(const Sweep *sweep) {
    const Entrants *finalists = &sweep->entrants[SWEEP_FINAL];
    return finalists->count > 0 ? &standings_winner(finalists)->setting : &sweep->own;
}

void sweep_destroy(Sweep *sweep) {
    for (Entrants *entrants = sweep->entrants; entrants < sweep->entrants + SWEEP_STAGES;
         entrants++) {
        for (int e = 0; e < entrants->count; e++)
            free(entrants->at[e].log_seconds);
        free(entrants->at);
    }
    free(sweep->trials);
}
