/* A sweep over the settings of [tasks]: what it is given, and its trials. */
#pragma once

#include "params/params.h"

enum { SCHEDULER_NAME_MAX = 64, SWEEP_SCHEDULERS_MAX = 40 };

typedef struct {
    char name[SCHEDULER_NAME_MAX];
} SchedulerName;

typedef struct {
    int tile_r, tile_z; /* as the keys have them, where 0 is auto */
    double core_share;  /* likewise, where auto is infinite; but 1 does without the devices */
    bool fuse;
    SchedulerName scheduler;
    int rings_r, rings_z, tiles; /* the tiling that results */
    double on_cores;             /* and the part of its rings that the cores have */
} Setting;

/* Each stage varies one thing about the leader of the last. The leaders then meet the config's own
 * setting afresh, since the least of many noisy times flatters its setting. */
typedef enum { SWEEP_SHARES, SWEEP_SHAPES, SWEEP_POLICIES, SWEEP_FINAL, SWEEP_STAGES } SweepStage;

/* A setting in a stage. It has a trial in every round until it is dropped. */
typedef struct {
    Setting setting;
    int rounds;
    double *log_seconds; /* [rounds] of a step */
} Entrant;

/* The first entrant is the one to beat, and is never dropped. */
typedef struct {
    int count;
    Entrant *at;
} Entrants;

typedef struct {
    const Entrant *entrant;
    SweepStage stage;
    int round;
    double step_seconds;
    double wall_seconds; /* all that the trial cost */
} Trial;

typedef struct Sweep Sweep;

struct Sweep {
    /* Given by the caller. `run` fills in the trial's two times, the same on every rank. */
    const Params *params;
    int ranks, workers;
    int workers_alone; /* without devices, whose threads have cores */
    SchedulerName own_scheduler, schedulers[SWEEP_SCHEDULERS_MAX];
    int scheduler_count;
    void (*run)(const Sweep *sweep, Trial *trial);
    void (*record)(const Sweep *sweep); /* after each trial; it may be NULL */
    void *context;

    Setting own; /* the config's */
    Entrants entrants[SWEEP_STAGES];
    Trial *trials;
    int trial_count;
    double spent;
};
