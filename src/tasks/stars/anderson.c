#include "tasks/stars/anderson.h"

#include <stdlib.h>

#include "tasks/ring_table.h"

/* Relative to each residual's own square. It keeps the weights finite when residuals line up. */
static const double RIDGE = 1e-12;

void unknowns_add(Unknowns *unknowns, double *value, double scale) {
    if (unknowns->count == MOST_UNKNOWNS)
        fail("the SCF has more than %d unknowns", MOST_UNKNOWNS);
    unknowns->value[unknowns->count] = value;
    unknowns->scale[unknowns->count++] = scale;
}

static void read_unknowns(const Unknowns *unknowns, double values[MOST_UNKNOWNS]) {
    for (int u = 0; u < unknowns->count; u++)
        values[u] = *unknowns->value[u];
}

Anderson anderson_begin(Simulation *sim, const Unknowns *unknowns, double density_norm) {
    Anderson anderson = {.sim = sim,
                         .unknowns = *unknowns,
                         .density_norm = density_norm,
                         .best = INFINITY,
                         .memory = ring_table_create(sim, "mixing", mixing_room(&sim->model.grid)),
                         .ring_products = ring_table_create(sim, "products", MIXING_SLOTS)};
    read_unknowns(unknowns, anderson.guess[0]);
    FOR_EACH_TILE (tile, sim)
        insert_begin_mixing(tile, anderson.memory[tile - sim->tiles]);
    return anderson;
}

void anderson_end(Anderson *anderson) {
    free(anderson->memory);
    free(anderson->ring_products);
}

static double residual(const Anderson *anderson, int slot, int u) {
    return (anderson->answer[slot][u] - anderson->guess[slot][u]) / anderson->unknowns.scale[u];
}

static void keep_answer(Anderson *anderson) {
    Simulation *sim = anderson->sim;
    const int newest = anderson->newest;
    read_unknowns(&anderson->unknowns, anderson->answer[newest]);
    FOR_EACH_TILE (tile, sim)
        insert_keep_answer(tile, newest, anderson->memory[tile - sim->tiles],
                           anderson->ring_products[tile - sim->tiles]);
    double of_density[MIXING_SLOTS];
    ring_table_reduce(sim, anderson->ring_products, MIXING_SLOTS, MIXING_SLOTS, of_density, NULL);

    for (int slot = 0; slot < MIXING_SLOTS; slot++) {
        double product = of_density[slot] / anderson->density_norm;
        for (int u = 0; u < anderson->unknowns.count; u++)
            product += residual(anderson, newest, u) * residual(anderson, slot, u);
        anderson->product[newest][slot] = anderson->product[slot][newest] = product;
    }
}

static int slot_of_age(const Anderson *anderson, int age) {
    return (anderson->newest + MIXING_SLOTS - age) % MIXING_SLOTS;
}

/* The weights that sum to 1 and leave the least residual are in proportion to the solution of
 * product . w = (1, 1, ...). The matrix is positive definite, so it needs no pivoting. */
static void choose_weights(const Anderson *anderson, double weight[MIXING_SLOTS]) {
    const int n = anderson->kept + 1;
    double matrix[MIXING_SLOTS][MIXING_SLOTS], w[MIXING_SLOTS], sum = 0.0;
    for (int a = 0; a < n; a++) {
        for (int b = 0; b < n; b++)
            matrix[a][b] = anderson->product[slot_of_age(anderson, a)][slot_of_age(anderson, b)];
        matrix[a][a] *= 1.0 + RIDGE;
        w[a] = 1.0;
    }
    for (int pivot = 0; pivot < n; pivot++)
        for (int a = 0; a < n; a++) {
            const double factor = a == pivot ? 0.0 : matrix[a][pivot] / matrix[pivot][pivot];
            for (int b = pivot; b < n; b++)
                matrix[a][b] -= factor * matrix[pivot][b];
            w[a] -= factor * w[pivot];
        }
    for (int a = 0; a < n; a++)
        sum += w[a] /= matrix[a][a];
    for (int a = 0; a < n && isfinite(sum); a++)
        weight[slot_of_age(anderson, a)] = w[a] / sum;
}

/* A residual can have a low point that is no solution, where the mixing would stay. Some plain
 * iterations get past it. */
static void escape_if_stuck(Anderson *anderson) {
    enum { PATIENCE = 12, PLAIN_ITERATIONS = 8 };
    const double squared_residual = anderson->product[anderson->newest][anderson->newest];
    const bool improved = anderson->stuck < PATIENCE && squared_residual < 0.25 * anderson->best;
    anderson->stuck = improved ? 0 : (anderson->stuck + 1) % (PATIENCE + PLAIN_ITERATIONS);
    if (anderson->stuck == 0)
        anderson->best = squared_residual;
    if (anderson->stuck >= PATIENCE)
        anderson->kept = 0;
}

void anderson_mix(Anderson *anderson) {
    Simulation *sim = anderson->sim;
    const int newest = anderson->newest;
    double weight[MIXING_SLOTS] = {0};
    keep_answer(anderson);
    escape_if_stuck(anderson);
    choose_weights(anderson, weight);

    FOR_EACH_TILE (tile, sim)
        insert_mix(tile, newest, weight, anderson->memory[tile - sim->tiles]);
    for (int u = 0; u < anderson->unknowns.count; u++) {
        double step = 0.0;
        for (int slot = 0; slot < MIXING_SLOTS; slot++)
            step += weight[slot] * (anderson->answer[slot][u] - anderson->answer[newest][u]);
        *anderson->unknowns.value[u] += step;
    }
    anderson->newest = (newest + 1) % MIXING_SLOTS;
    anderson->kept += anderson->kept < MIXING_SLOTS - 1;
    read_unknowns(&anderson->unknowns, anderson->guess[anderson->newest]);
}
