/* The two halves of an iteration of conjugate gradients. A p is carried along with p, so that an
 * iteration needs only one sum over the grid. */
#include "codelets/diffusion.h"

typedef struct {
    Site site;
    double dim, alpha, beta;
} DescentArgs;

enum { SOLUTION, WORK, RHS, PUSHED, ENERGY_NOW, RIM, CONDUCTANCE = RIM + SIDES, MASS, RESULTS };
enum { DIRECTION = CONDUCTANCE };

static double *vector_ring(Site site, void *buffer, int j, int l) {
    return block_ring(scalar_block(site, buffer), j, l);
}

POINT double gain_from_neighbours(const Beside *faces, const Beside *beside, int k, double here) {
    return around_dot(around_cell(*faces, k), around_less(around_cell(*beside, k), here));
}

static void operator_cpu(void *const buffers[], const void *arguments) {
    const DescentArgs *args = arguments;
    const Site site = args->site;
    const int n = site.model->grid.nphi;
    const double dim = args->dim;
    const Surrounded solution = surrounded(scalar_block(site, buffers[SOLUTION]), buffers + RIM);
    double *correction = task_scratch((size_t)n);
    for (int j = 0; j < site.tile->nr; j++)
        for (int l = 0; l < site.tile->nz; l++) {
            const Beside faces = faces_of_ring(conductance_block(site, buffers[CONDUCTANCE]), j, l);
            const Beside beside = beside_ring(&solution, j, l);
            const double *z = block_ring(solution.own, j, l),
                         *mass = vector_ring(site, buffers[MASS], j, l);
            const double *energy = vector_ring(site, buffers[ENERGY_NOW], j, l);
            double *az = vector_ring(site, buffers[WORK], j, l);
#pragma omp simd
            for (int k = 0; k < n; k++) {
                az[k] = mass[k] * z[k] - gain_from_neighbours(&faces, &beside, k, z[k]);
                correction[k] = fabs(z[k]) / (fabs(energy[k]) + dim);
            }
            double *results = ring_results(site, buffers[RESULTS], j, l);
            results[R_DOT_Z] = field_dot(vector_ring(site, buffers[RHS], j, l), z, n);
            results[Z_DOT_AZ] = field_dot(z, az, n);
            results[Z_DOT_AP] = field_dot(z, vector_ring(site, buffers[PUSHED], j, l), n);
            results[CORRECTION] = field_peak(correction, n);
        }
}

static void descend_cpu(void *const buffers[], const void *arguments) {
    const DescentArgs *args = arguments;
    const Site site = args->site;
    const int n = site.model->grid.nphi;
    const double alpha = args->alpha, beta = args->beta;
    for (int j = 0; j < site.tile->nr; j++)
        for (int l = 0; l < site.tile->nz; l++) {
            const double *z = vector_ring(site, buffers[SOLUTION], j, l),
                         *az = vector_ring(site, buffers[WORK], j, l);
            double *p = vector_ring(site, buffers[DIRECTION], j, l),
                   *ap = vector_ring(site, buffers[PUSHED], j, l);
            double *r = vector_ring(site, buffers[RHS], j, l),
                   *energy = vector_ring(site, buffers[ENERGY_NOW], j, l);
#pragma omp simd
            for (int k = 0; k < n; k++) {
                p[k] = z[k] + (beta != 0.0 ? beta * p[k] : 0.0);
                ap[k] = az[k] + (beta != 0.0 ? beta * ap[k] : 0.0);
                energy[k] += alpha * p[k];
                r[k] -= alpha * ap[k];
            }
            wrap_ghosts(energy, n);
        }
    rim_fill(scalar_block(site, buffers[ENERGY_NOW]), buffers + RIM);
}

static Codelet apply = {
    .name = "radiation_operator", .cpu = operator_cpu, .priority = PRIORITY_URGENT};
static Codelet descend = {
    .name = "radiation_descend", .cpu = descend_cpu, .priority = PRIORITY_NORMAL};

void insert_operator(const DiffusionTile *tile, double dim) {
    const DescentArgs args = {.site = site_of(tile->gas), .dim = dim};
    const Patch *system = tile->system;
    const Rim beyond = solution_beyond(system, RED);
    TASK_INSERT(&apply, &args, READS(system->solution), WRITES(system->work), READS(system->rhs),
                READS(tile->pushed), READS(tile->energy), RIM_AS(READS, beyond),
                READS(system->conductance), READS(system->mass), WRITES(tile->results));
}

void insert_descend(const DiffusionTile *tile, double alpha, double beta) {
    const DescentArgs args = {.site = site_of(tile->gas), .alpha = alpha, .beta = beta};
    const Patch *system = tile->system;
    TASK_INSERT(&descend, &args, READS(system->solution), READS(system->work), UPDATES(system->rhs),
                UPDATES(tile->pushed), UPDATES(tile->energy), RIM_AS(WRITES, tile->energy_rim),
                UPDATES(tile->direction));
}
