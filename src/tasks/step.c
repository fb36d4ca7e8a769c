/* One time step, as a graph of tasks. */
#include "tasks/step.h"

#include "codelets/gravity/potential.h"
#include "codelets/hydro/hydro.h"
#include "tasks/explain.h"
#include "tasks/fluxes.h"
#include "tasks/gravity/gravity.h"
#include "tasks/integrator.h"
#include "tasks/operator.h"
#include "tasks/time_step.h"
#include "tasks/totals.h"

enum { MOST_RETRIES = 10 };

static bool is_extrapolated(const Simulation *sim, int stage) {
    return sim->gravity && stage > 1 &&
           sim->model.params.gravity.inner_stages == INNER_STAGES_EXTRAPOLATED;
}

/* The first two stages give the potential and its rate of change, which is enough for the rest. */
static void submit_stage_potential(Simulation *sim, const Integrator *scheme, int stage) {
    if (!is_extrapolated(sim, stage)) {
        submit_gravity(sim, GRAVITY_OF_STAGE);
        return;
    }
    FOR_EACH_TILE (tile, sim)
        insert_extrapolate(tile, stage_time(scheme, stage) / stage_time(scheme, stage - 1));
}

/* The fluxes need no new potential, so they overlap gravity. The first stage's are in flight
 * already. */
static void submit_stages(Simulation *sim, Step *step) {
    const Integrator *scheme = integrator_of(&sim->model.params);
    const Ceiling ceiling = thin_gas_ceiling(&sim->model, &sim->clock.outlook);
    operators_act(sim, BEFORE_STAGES, step);
    for (int stage = 0; stage < scheme->stages; stage++) {
        if (stage > 0) {
            submit_stage_potential(sim, scheme, stage);
            submit_fluxes(sim);
        }
        step->stage = stage;
        operators_act(sim, IN_STAGE, step);
        const UpdateArgs update = {
            scheme->stride * step->dt,   scheme->weight[stage],      step->forcing, ceiling, stage,
            stage == scheme->stages - 1, is_extrapolated(sim, stage)};
        FOR_EACH_TILE (tile, sim)
            insert_update(tile, update);
    }
    operators_act(sim, AFTER_STAGES, step);
}

static void submit_close(Simulation *sim, Step *step) {
    Model *model = &sim->model;
    submit_own_gravity(sim, GRAVITY_OF_NEXT);
    step->correction = (Correction){NO_BORDER, .omega = model->omega, .imposed = model->imposed};
    operators_act(sim, AT_CLOSE, step);
    submit_imposed(sim, GRAVITY_OF_NEXT, step->correction.imposed);
    const CloseArgs close = {step->correction, thin_gas_ceiling(model, &sim->clock.outlook)};
    FOR_EACH_TILE (tile, sim)
        insert_close(tile, close);
    model->omega = step->correction.omega;
    model->imposed = step->correction.imposed;
}

/* Leaves the new state in `next`. Its fluxes need no dt, so they are queued ahead, and keep the
 * workers busy while this thread looks at the result. */
static Outlook attempt_step(Simulation *sim, Step *step) {
    if (sim->model.params.gas.hydrodynamics) {
        submit_stages(sim, step);
        submit_close(sim, step);
    } else {
        FOR_EACH_TILE (tile, sim)
            insert_frozen_step(tile);
    }
    operators_act(sim, AFTER_CLOSE, step);
    submit_fluxes(sim);
    Outlook outlook = totals_outlook(sim, true);
    outlook.fault = earlier_fault(outlook.fault, step->fault, STAGE_AFTER_ALL);
    return outlook;
}

static void accept_step(Simulation *sim) {
    FOR_EACH_TILE (tile, sim) {
        const State old = tile->now;
        tile->now = tile->next;
        tile->next = old;
    }
}

/* What an attempt changes, beside `next`. */
typedef struct {
    double omega;
    Imposed imposed;
    Memory memory;
} Before;

static void discard_step(Simulation *sim, const Before *before) {
    sim->model.omega = before->omega;
    sim->model.imposed = before->imposed;
    sim->clock.memory = before->memory;
    FOR_EACH_TILE (tile, sim)
        insert_survey(tile);
    submit_fluxes(sim);
}

/* All else follows from the conserved variables. */
static void submit_derived_state(Simulation *sim) {
    submit_gravity(sim, GRAVITY_OF_NOW);
    FOR_EACH_TILE (tile, sim)
        insert_survey(tile);
}

void step_begin(Simulation *sim) {
    data_allocate_all();
    FOR_EACH_TILE (tile, sim)
        insert_begin(tile, sim->initial_radiation);
    submit_derived_state(sim);
    submit_halos(sim, true);
    sim->clock = clock_start(&sim->model, totals_outlook(sim, false));
    operators_act(sim, AT_START, &(Step){0});
}

void step_resume(Simulation *sim) {
    data_allocate_all();
    submit_derived_state(sim);
    sim->clock.outlook = totals_outlook(sim, false);
    operators_act(sim, AT_RESUME, &(Step){0});
    sim->first_step = sim->clock.step;
}

bool step_advance(Simulation *sim, double until, Error *error) {
    Clock *clock = &sim->clock;
    const Model *model = &sim->model;
    queue_fluxes(sim);

    if (clock_has_collapsed(clock, model))
        return explain_collapse(clock, model, bottleneck_find(sim), error);
    const double ceiling = clock->dt_ceiling;
    const Before before = {model->omega, model->imposed, clock->memory};
    for (int retries = 0;; retries++) {
        const double dt = clock_next_dt(sim, until);
        if (!(clock->time + dt > clock->time))
            return explain_stall(clock, dt, error);
        Step step = {.dt = dt, .time_left = (until - clock->time) - dt};
        const Outlook outlook = attempt_step(sim, &step);
        if (!outlook.fault.found) {
            accept_step(sim);
            clock->angle_gained += (before.omega - clock->first_omega) * dt;
            clock_tick(sim, dt, until, outlook);
            operators_act(sim, ONCE_KEPT, &step);
            return true;
        }
        discard_step(sim, &before);
        if (retries == MOST_RETRIES || 0.5 * dt < clock_shortest_dt(clock, model)) {
            clock->dt_ceiling = ceiling;
            explain_fault(clock, model, dt, &outlook.fault, error);
            operators_explain(sim, &outlook.fault, error);
            return false;
        }
        clock_retry(clock, dt, outlook.fault);
    }
}
