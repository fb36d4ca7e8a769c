/* Backward Euler by Newton's method. Eliminating e cell by cell leaves one symmetric seven-point
 * system an iteration, for conjugate gradients with a multigrid preconditioner. */
#include "tasks/radiation.h"

#include <stdlib.h>
#include <string.h>

#include "codelets/diffusion.h"
#include "core/memory.h"
#include "tasks/multigrid.h"
#include "tasks/totals.h"

enum { MOST_LINEAR_ITERATIONS = 100 };

/* Errors in cells this much dimmer than the brightest are measured against that level instead. */
static const double DIMMEST = 1e-18;

struct Diffusion {
    Multigrid multigrid;
    int count;
    DiffusionTile *tiles;
    Data **results;
};

#define FOR_EACH_PART(name, diffusion)                                                             \
    for (const DiffusionTile *(name) = (diffusion)->tiles;                                         \
         (name) < (diffusion)->tiles + (diffusion)->count; (name)++)

Diffusion *diffusion_create(const Simulation *sim) {
    const int count = sim->model.tiling.count;
    Diffusion *diffusion = ALLOCATE(Diffusion, 1);
    *diffusion = (Diffusion){multigrid_create(&sim->model), count, ALLOCATE(DiffusionTile, count),
                             ALLOCATE(Data *, count)};
    for (int t = 0; t < count; t++) {
        DiffusionTile *tile = &diffusion->tiles[t];
        *tile = diffusion_tile_create(&sim->tiles[t], &diffusion->multigrid.levels->patches[t]);
        for (Side side = 0; side < SIDES; side++)
            if (tile->gas->tile->neighbour[side] != NO_NEIGHBOUR)
                tile->neighbour[side] = &diffusion->tiles[tile->gas->tile->neighbour[side]];
        diffusion->results[t] = tile->results;
    }
    return diffusion;
}

void diffusion_destroy(Diffusion *diffusion) {
    multigrid_destroy(&diffusion->multigrid);
    free(diffusion->tiles);
    free(diffusion->results);
    free(diffusion);
}

typedef struct {
    double sum[DIFFUSION_RESULTS], peak[DIFFUSION_RESULTS];
    Fault worst; /* by CHANGE */
} Results;

static Results wait_for_results(Simulation *sim) {
    const Grid *grid = &sim->model.grid;
    double *table =
        totals_gather_rings(sim, sim->diffusion->results, DIFFUSION_RESULTS, DIFFUSION_RESULTS);
    Results results = {.worst = {.found = true, .variable = UNCONVERGED}};
    totals_sum_table(grid, table, DIFFUSION_RESULTS, results.sum);
    for (int ring = 0; ring < grid->r.n * grid->z.n; ring++) {
        const double *row = table + (ptrdiff_t)ring * DIFFUSION_RESULTS;
        if (!(row[CHANGE] <= results.worst.value) && !isnan(results.worst.value))
            results.worst = (Fault){true,
                                    0,
                                    UNCONVERGED,
                                    ring / grid->z.n,
                                    ring % grid->z.n,
                                    (int)row[WORST_CELL],
                                    row[CHANGE]};
        for (int i = 0; i < DIFFUSION_RESULTS; i++)
            results.peak[i] = greater(results.peak[i], row[i]);
    }
    free(table);
    return results;
}

typedef struct {
    double tolerance, dim;
    double first_r_dot_z; /* of the step: the square of the size of its whole correction */
} Goal;

/* The preconditioned residual estimates the error. It must be small in every cell, and also beside
 * what the step changes, or many short steps would add up to a large error. */
static bool solve_linear(Simulation *sim, Goal *goal) {
    const Diffusion *diffusion = sim->diffusion;
    submit_multigrid_setup(&diffusion->multigrid);
    double p_dot_ap = 0.0;
    for (int iteration = 0; iteration < MOST_LINEAR_ITERATIONS; iteration++) {
        submit_v_cycle(&diffusion->multigrid);
        FOR_EACH_PART (tile, diffusion)
            insert_operator(tile, goal->dim);
        const Results results = wait_for_results(sim);
        sim->clock.linear_iterations++;

        const double z_dot_ap = iteration > 0 ? results.sum[Z_DOT_AP] : 0.0;
        const double beta = iteration > 0 ? -z_dot_ap / p_dot_ap : 0.0;
        p_dot_ap = results.sum[Z_DOT_AZ] + beta * z_dot_ap;
        FOR_EACH_PART (tile, diffusion)
            insert_descend(tile, p_dot_ap > 0.0 ? results.sum[R_DOT_Z] / p_dot_ap : 0.0, beta);
        goal->first_r_dot_z = fmax(goal->first_r_dot_z, results.sum[R_DOT_Z]);
        if (results.peak[CORRECTION] <= goal->tolerance &&
            results.sum[R_DOT_Z] <= squared(goal->tolerance) * goal->first_r_dot_z)
            return true;
        if (!(p_dot_ap > 0.0))
            break;
    }
    return false;
}

Fault radiation_step(Simulation *sim, double dt) {
    const Diffusion *diffusion = sim->diffusion;
    const double tolerance = sim->model.params.radiation.tolerance;
    const double dim =
        sim->model.radiation.energy_floor + DIMMEST * sim->clock.outlook.max_radiation;
    FOR_EACH_PART (tile, diffusion)
        insert_slopes(tile);
    FOR_EACH_PART (tile, diffusion)
        insert_coefficients(tile, dt);

    Goal goal = {tolerance, dim, 0.0};
    bool solved = false;
    for (int iteration = 0;; iteration++) {
        FOR_EACH_PART (tile, diffusion)
            insert_relax(tile, dim, iteration == 0);
        FOR_EACH_PART (tile, diffusion)
            insert_assemble(tile);
        const Results results = wait_for_results(sim);

        const double fraction =
            results.sum[SHARES] > 0.0 ? results.sum[IMBALANCE] / results.sum[SHARES] : 0.0;
        if (!isfinite(results.sum[IMBALANCE] + results.sum[SHARES]))
            return results.worst;
        if (solved && results.peak[CHANGE] <= tolerance && fabs(fraction) <= tolerance) {
            FOR_EACH_PART (tile, diffusion)
                insert_settle(tile, dt, fraction);
            return (Fault){0};
        }
        if (iteration == sim->model.params.radiation.max_iterations)
            return results.worst;
        solved = solve_linear(sim, &goal);
        sim->clock.newton_iterations++;
    }
}
