/* The books of the conserved totals. They are kept ring by ring, and summed in a fixed
 * order, so that no total depends on the tiles, the ranks or the schedule. */
#pragma once

#include "physics/hydro/forcing.h"
#include "rings/ring.h"

/* Of one total. Each entry is summed where it happens, so total + outflow - added keeps its first
 * value only if the scheme is right. */
typedef struct {
    double total, outflow, added[CAUSES];
    double unbound; /* of the outflow of mass or angular momentum: what had the speed to escape */
} Account;

/* The first bad value that a step met in a ring. */
typedef struct {
    int found, stage;
    int variable, j, l, k;
    double value;
} Fault;

enum { STAGE_AFTER_ALL = 99 };
/* In place of a variable. For the first, `value` is the radiation solver's error. */
enum { UNCONVERGED = -1, UNBURNT = -2 };

/* A NaN spreads, so only the earliest fault says where the trouble began. */
static inline Fault earlier_fault(Fault known, Fault fault, int stage) {
    fault.stage = stage;
    return fault.found && (!known.found || stage < known.stage) ? fault : known;
}

/* Along the grid's axes, with its turning taken out of the velocities. The momentum and the last
 * are summed only with gravity. In the totals, the mass includes a point mass. */
typedef struct {
    double mass, moment[COORDINATES];
    double momentum_x, momentum_y;
    double plus_rate, cross_rate; /* d/dt of the moments of x^2 - y^2, and of 2 x y */
} GasMotion;

/* One ring at the end of a step. An Account of each total follows it, since the run began. */
typedef struct {
    GasMotion motion;
    double radiation_energy, luminosity;
    double max_density, max_radiation;
    double max_depth;     /* of gravity's potential */
    double crossing_rate; /* the largest sum over directions of signal speed / cell size */
    Fault fault;
} Record;

static inline size_t record_bytes(const Model *model) {
    return sizeof(Record) + (size_t)model->layout.totals * sizeof(Account);
}

static inline GLOBAL Record *record_in(const Model *model, const GLOBAL void *records,
                                       size_t ring) {
    return (GLOBAL Record *)((GLOBAL char *)records + ring * record_bytes(model));
}

static inline GLOBAL Record *ring_record(const Ring *ring, Buffer records) {
    return record_in(ring->model, records, ring_number(ring));
}

static inline GLOBAL Account *record_accounts(GLOBAL Record *record) {
    return (GLOBAL Account *)(record + 1);
}

typedef struct {
    Fault fault;
    double self_torque; /* of the balanced scheme, in the current stage */
    double self_spin;   /* the angular momentum that it has given, over the step */
} Notes;

/* One ring's books for the step in progress. Their totals are not used. */
typedef struct {
    GLOBAL Notes *notes;
    GLOBAL Account *step;
    GLOBAL Account *rate; /* per time, in the current stage */
} Tally;

static inline size_t tally_bytes(const Model *model) {
    return sizeof(Notes) + 2 * (size_t)model->layout.totals * sizeof(Account);
}

static inline Tally ring_tally(const Ring *ring, Buffer tallies) {
    GLOBAL Notes *notes =
        (GLOBAL Notes *)((GLOBAL char *)tallies + ring_number(ring) * tally_bytes(ring->model));
    GLOBAL Account *step = (GLOBAL Account *)(notes + 1);
    return (Tally){notes, step, step + ring->model->layout.totals};
}

/* keep * old + scale * entries */
static inline Account account_combined(double keep, Account old, double scale, Account entries) {
    old.outflow = keep * old.outflow + scale * entries.outflow;
    old.unbound = keep * old.unbound + scale * entries.unbound;
    for (int cause = 0; cause < CAUSES; cause++)
        old.added[cause] = keep * old.added[cause] + scale * entries.added[cause];
    return old;
}

/* Of a face on the grid's boundary: negative if its normal points in. */
static inline double ring_outward_area(const Ring *ring, Side side) {
    return (side_is_far(side) ? 1.0 : -1.0) *
           model_boundary_area(ring->model, side, ring->grid_j, ring->grid_l);
}

/* Adds up what each member of the team has found, and enters that. */
void team_enter(const Ring *ring, GLOBAL double *entry, double mine);

typedef struct {
    GLOBAL double *entry;
    double mine;
} Posting;

/* The same for up to MOST_TEAM_SUMS entries at once. */
POINT void team_post(const Ring *ring, const Posting postings[], int count) {
    double sums[MOST_TEAM_SUMS];
    UNROLLED
    for (int i = 0; i < count; i++)
        sums[i] = postings[i].mine;
    team_combine(ring->model, sums, count, false);
    UNROLLED
    for (int i = 0; i < count; i++)
        if (team_leads() && sums[i] != 0.0) /* a card's whole team would wait for the memory */
            *postings[i].entry += sums[i];
}

#define TEAM_POST(ring, array) team_post(ring, array, sizeof(array) / sizeof *(array))
