/* The end of a step. The stages traded E_G for potential energy at their own potentials. Total
 * energy is exact if the trade is made at the mean of the old potential and the new instead,
 * because the gravity solver is symmetric. */
#include "codelets/hydro.h"
#include "codelets/ring.h"
#include "runtime/task.h"

enum { OLD, OLD_POTENTIAL, OLD_RECORDS, CLOSURE, TALLIES, POTENTIAL, NEW, RECORDS, PRIMITIVE };

static void close_energy(Site site, void *const buffers[], int j, int l, double *conserved) {
    const double *old_density = block_ring(conserved_block(site, buffers[OLD]), j, l);
    const double *old_potential = block_ring(potential_block(site, buffers[OLD_POTENTIAL]), j, l);
    const double *potential = block_ring(potential_block(site, buffers[POTENTIAL]), j, l);
    const double *closure = block_ring(scalar_block(site, buffers[CLOSURE]), j, l);
    double *energy = conserved + ENERGY * site.model->pitch;
    const int n = site.model->grid.nphi;
#pragma omp simd
    for (int k = 0; k < n; k++)
        energy[k] +=
            closure[k] - 0.5 * (potential[k] - old_potential[k]) * (conserved[k] - old_density[k]);
}

POINT void synchronise_cell(Gas gas, Orbit at, ptrdiff_t pitch, double *cell) {
    cell[ENTROPY * pitch] = gas_synchronised_entropy(gas, at, load_conserved(cell, pitch));
}

static void synchronise_entropy(const Ring *ring, double *conserved) {
    const Gas gas = ring->model->gas;
    const Orbit at = ring->orbit;
    const ptrdiff_t pitch = ring->model->pitch;
    const int n = ring->model->grid.nphi;
#pragma omp simd
    for (int k = 0; k < n; k++)
        synchronise_cell(gas, at, pitch, conserved + k);
}

static void close_cpu(void *const buffers[], const void *args) {
    const Site site = *(const Site *)args;
    const Record *old_records = buffers[OLD_RECORDS];
    const Tally *tallies = buffers[TALLIES];
    Record *records = buffers[RECORDS];
    for (int j = 0; j < site.tile->nr; j++)
        for (int l = 0; l < site.tile->nz; l++) {
            const Ring ring = ring_at(site, j, l);
            double *conserved = block_ring(conserved_block(site, buffers[NEW]), j, l);
            if (site.model->params.gravity.enabled)
                close_energy(site, buffers, j, l, conserved);
            synchronise_entropy(&ring, conserved);

            const size_t i = ring_index(site.tile, j, l);
            records[i] = (Record){.ledger = old_records[i].ledger, .fault = tallies[i].fault};
            ledger_combine(&records[i].ledger, 1.0, 1.0, &tallies[i].ledger);
            ring_survey(&ring, conserved,
                        block_ring(potential_block(site, buffers[POTENTIAL]), j, l),
                        block_ring(primitive_block(site, buffers[PRIMITIVE]), j, l), &records[i]);
        }
}

static Codelet close_step = {.name = "close", .cpu = close_cpu, .priority = PRIORITY_URGENT};

void insert_close(const TileData *tile) {
    const Site site = site_of(tile);
    TASK_INSERT(
        &close_step, &site, [OLD] = READS(tile->now.conserved),
        [OLD_POTENTIAL] = READS(tile->now.potential), [OLD_RECORDS] = READS(tile->now.records),
        [CLOSURE] = READS(tile->closure), [TALLIES] = READS(tile->tallies),
        [POTENTIAL] = READS(tile->next.potential), [NEW] = UPDATES(tile->next.conserved),
        [RECORDS] = WRITES(tile->next.records), [PRIMITIVE] = WRITES(tile->primitive));
}
