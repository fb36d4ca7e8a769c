/* The end of the implicit step: the solution goes into the state, and the escaped light into the
 * books. */
#include "codelets/diffusion.h"
#include "codelets/ring.h"

typedef struct {
    Site site;
    double dt, fraction;
} SettleArgs;

enum { ENERGY_NOW, LOCAL, MEDIUM, POTENTIAL, CONSERVED, RECORDS, PRIMITIVE };

static void settle_ring(const SettleArgs *args, void *const buffers[], int j, int l) {
    const Site site = args->site;
    const Ring ring = ring_at(site, j, l);
    const Gas gas = site.model->gas;
    const ptrdiff_t pitch = site.model->pitch;
    const int n = site.model->grid.nphi;
    const double fraction = args->fraction;
    const double *energy = block_ring(scalar_block(site, buffers[ENERGY_NOW]), j, l);
    const double *local = block_ring(local_block(site, buffers[LOCAL]), j, l);
    const double *medium = block_ring(medium_block(site, buffers[MEDIUM]), j, l);
    double *u = block_ring(conserved_block(site, buffers[CONSERVED]), j, l);
    double *radiation = u + RADIATION * pitch;
#pragma omp simd
    for (int k = 0; k < n; k++) {
        const double heating = local[HEATING * pitch + k];
        radiation[k] = energy[k] + fraction * local[SHARE * pitch + k];
        u[ENERGY * pitch + k] += heating;
        u[ENTROPY * pitch + k] =
            gas_entropy(gas, greater(medium[OLD_THERMAL * pitch + k] + heating, gas.energy_floor));
    }

    double escaped = 0.0;
    for (int k = 0; k < n && ring_on_boundary(site, j, l); k++)
        escaped += medium[LEAK * pitch + k] * radiation[k] - medium[INFLOW * pitch + k];
    Record *record = (Record *)buffers[RECORDS] + ring_index(site.tile, j, l);
    record->luminosity = escaped / args->dt;
    record->ledger.outflow[TOTAL_ENERGY] += escaped;
    record->ledger.added[CAUSE_FLOOR][TOTAL_ENERGY] += ring_floor_radiation(&ring, radiation);
    ring_survey(&ring, u, block_ring(potential_block(site, buffers[POTENTIAL]), j, l),
                block_ring(primitive_block(site, buffers[PRIMITIVE]), j, l), record);
}

static void settle_cpu(void *const buffers[], const void *arguments) {
    const SettleArgs *args = arguments;
    for (int j = 0; j < args->site.tile->nr; j++)
        for (int l = 0; l < args->site.tile->nz; l++)
            settle_ring(args, buffers, j, l);
}

static Codelet settle = {
    .name = "radiation_settle", .cpu = settle_cpu, .priority = PRIORITY_URGENT};

void insert_settle(const DiffusionTile *tile, double dt, double fraction) {
    const SettleArgs args = {site_of(tile->gas), dt, fraction};
    const State *next = &tile->gas->next;
    TASK_INSERT(&settle, &args, READS(tile->energy), READS(tile->local), READS(tile->medium),
                READS(next->potential), UPDATES(next->conserved), UPDATES(next->records),
                WRITES(tile->gas->primitive));
}
