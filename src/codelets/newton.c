/* The nonlinear half of a Newton iteration. Each cell first solves its own equation, with its
 * neighbours held: that keeps e and E positive, and is the whole answer where the gas is opaque.
 * What is then left over is only what the neighbours have changed, so the residual is found
 * without subtracting emission from absorption. */
#include <string.h>

#include "codelets/diffusion.h"
#include "codelets/ring.h"
#include "physics/exchange.h"

typedef struct {
    Site site;
    double dim;
    bool first;
} NewtonArgs;

enum {
    CONDUCTANCE,
    ENERGY_NOW,
    SOLUTION,
    MASS,
    RESULTS,
    BEYOND,
    MEDIUM = BEYOND + SIDES,
    LOCAL,
    OWN_RIM
};
enum { RHS = MASS };

typedef struct {
    Radiation radiation;
    ptrdiff_t pitch;
    double volume, dim, linearised; /* the last is 0 in the first iteration, and then 1 */
    Beside faces, beside;
    const double *energy, *medium, *leak, *inflow;
    double *local, *mass, *step, *change;
} Relaxation;

POINT void relax_cell(const Relaxation *ring, int k) {
    const ptrdiff_t pitch = ring->pitch;
    const double *medium = ring->medium + k, volume = ring->volume;
    double *local = ring->local + k;
    const Around a = around_cell(ring->faces, k);
    const double energy = greater(ring->energy[k], 0.0), joined = around_sum(a);
    const Around rise = around_less(around_above_zero(around_cell(ring->beside, k)), energy);

    const double stiffness = volume + joined + ring->leak[k], per_stiffness = 1.0 / stiffness;
    const double unheated = volume * (medium[OLD_RADIATION * pitch] - energy) +
                            around_dot(a, rise) + (ring->inflow[k] - ring->leak[k] * energy);
    const Exchange exchange =
        exchange_solve(ring->radiation, medium[GAS_DENSITY * pitch], medium[OLD_THERMAL * pitch],
                       medium[COUPLING * pitch], greater(energy + unheated * per_stiffness, 0.0),
                       stiffness * (1.0 / volume));
    const double step = (unheated - volume * exchange.heating) * per_stiffness;
    const double relaxed = greater(energy + step, 0.0);
    const double mass = volume * (1.0 + exchange.slope) + ring->leak[k];
    const double shared = joined / (mass + joined);

    /* How far the gas strayed from its linearisation, as an error of E that reaches other cells. */
    const double expected =
        ring->linearised > 0.0 ? local[INTERCEPT * pitch] + local[SLOPE * pitch] * relaxed : 0.0;
    const double strayed = fabs(exchange.heating - expected) * shared / (1.0 + exchange.slope);
    ring->change[k] = greater(fabs(step), strayed) / (relaxed + ring->dim);
    ring->step[k] = step;
    ring->mass[k] = mass;
    local[HEATING * pitch] = exchange.heating;
    local[SLOPE * pitch] = exchange.slope;
    local[INTERCEPT * pitch] = exchange.heating - exchange.slope * relaxed;
    local[SHARE * pitch] = shared * relaxed;
}

static void relax_ring(Relaxation ring, int n, double *results) {
#pragma omp simd
    for (int k = 0; k < n; k++)
        relax_cell(&ring, k);
    wrap_ghosts(ring.step, n);

    const double *share = ring.local + SHARE * ring.pitch;
    results[SHARES] = ring.volume * field_sum(share, n) + field_dot(ring.leak, share, n);
    results[CHANGE] = field_peak(ring.change, n);
    int worst = 0;
    while (worst < n - 1 && ring.change[worst] < results[CHANGE])
        worst++;
    results[WORST_CELL] = worst;
}

static void relax_cpu(void *const buffers[], const void *arguments) {
    const NewtonArgs *args = arguments;
    const Site site = args->site;
    const ptrdiff_t pitch = site.model->pitch;
    const Surrounded energy = surrounded(scalar_block(site, buffers[ENERGY_NOW]), buffers + BEYOND);
    const Block step = scalar_block(site, buffers[SOLUTION]);
    double *change = task_scratch(2 * (size_t)pitch);
    const double *zeros = memset(change + pitch, 0, (size_t)pitch * sizeof(double));
    for (int j = 0; j < site.tile->nr; j++)
        for (int l = 0; l < site.tile->nz; l++) {
            const double *medium = block_ring(medium_block(site, buffers[MEDIUM]), j, l);
            const bool open = ring_on_boundary(site, j, l);
            relax_ring((Relaxation){.radiation = site.model->radiation,
                                    .pitch = pitch,
                                    .volume = ring_at(site, j, l).volume,
                                    .dim = args->dim,
                                    .linearised = args->first ? 0.0 : 1.0,
                                    .faces = faces_of_ring(
                                        conductance_block(site, buffers[CONDUCTANCE]), j, l),
                                    .beside = beside_ring(&energy, j, l),
                                    .energy = block_ring(energy.own, j, l),
                                    .medium = medium,
                                    .leak = open ? medium + LEAK * pitch : zeros,
                                    .inflow = open ? medium + INFLOW * pitch : zeros,
                                    .local = block_ring(local_block(site, buffers[LOCAL]), j, l),
                                    .mass = block_ring(scalar_block(site, buffers[MASS]), j, l),
                                    .step = block_ring(step, j, l),
                                    .change = change},
                       site.model->grid.nphi, ring_results(site, buffers[RESULTS], j, l));
        }
    rim_fill(step, buffers + OWN_RIM);
}

POINT double neighbours_sum(const Beside *faces, const Beside *beside, int k) {
    return around_dot(around_cell(*faces, k), around_cell(*beside, k));
}

static void assemble_cpu(void *const buffers[], const void *args) {
    const Site site = *(const Site *)args;
    const int n = site.model->grid.nphi;
    const Surrounded steps = surrounded(scalar_block(site, buffers[SOLUTION]), buffers + BEYOND);
    for (int j = 0; j < site.tile->nr; j++)
        for (int l = 0; l < site.tile->nz; l++) {
            const Beside faces = faces_of_ring(conductance_block(site, buffers[CONDUCTANCE]), j, l);
            const Beside beside = beside_ring(&steps, j, l);
            const double *step = block_ring(steps.own, j, l);
            double *energy = block_ring(scalar_block(site, buffers[ENERGY_NOW]), j, l);
            double *rhs = block_ring(scalar_block(site, buffers[RHS]), j, l);
#pragma omp simd
            for (int k = 0; k < n; k++) {
                energy[k] = greater(energy[k], 0.0) + step[k];
                rhs[k] = neighbours_sum(&faces, &beside, k);
            }
            ring_results(site, buffers[RESULTS], j, l)[IMBALANCE] = field_sum(rhs, n);
        }
}

static Codelet relax = {.name = "radiation_relax", .cpu = relax_cpu, .priority = PRIORITY_NORMAL};
static Codelet assemble = {
    .name = "radiation_assemble", .cpu = assemble_cpu, .priority = PRIORITY_HIGH};

void insert_relax(const DiffusionTile *tile, double dim, bool first) {
    const NewtonArgs args = {site_of(tile->gas), dim, first};
    const Patch *system = tile->system;
    const Rim beyond = energy_beyond(tile);
    TASK_INSERT(&relax, &args, READS(system->conductance), READS(tile->energy),
                WRITES(system->solution), WRITES(system->mass), WRITES(tile->results),
                RIM_AS(READS, beyond), READS(tile->medium), UPDATES(tile->local),
                RIM_AS(WRITES, system->rim[RED]));
}

void insert_assemble(const DiffusionTile *tile) {
    const Site site = site_of(tile->gas);
    const Patch *system = tile->system;
    const Rim beyond = solution_beyond(system, RED);
    TASK_INSERT(&assemble, &site, READS(system->conductance), UPDATES(tile->energy),
                READS(system->solution), WRITES(system->rhs), UPDATES(tile->results),
                RIM_AS(READS, beyond));
}
