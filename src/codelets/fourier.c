/* The Fourier transforms around a tile's rings. Writing each band to a block of its own is the
 * transpose: the solver's task for a band reads one small block from every tile. */
#include <stdlib.h>
#include <string.h>

#include "codelets/poisson.h"
#include "core/memory.h"
#include "rings/ring.h"
#include "runtime/task.h"

typedef struct {
    const Poisson *poisson;
    Site site;
    int fields;
} FourierArgs;

static const size_t BAND_BYTES = BAND_WIDTH * sizeof(double);

static double *empty_spectrum(const Poisson *poisson) {
    const size_t count = (size_t)(poisson->bands + 1) * BAND_WIDTH;
    return memset(task_scratch(count), 0, count * sizeof(double));
}

static void fourier_cpu(void *const buffers[], const void *arguments) {
    const FourierArgs *args = arguments;
    const Tile *tile = args->site.tile;
    const Block gas = tile_block(args->site, args->fields, 0, buffers[0]);
    const int n = args->site.model->grid.nphi;
    double *spectrum = empty_spectrum(args->poisson);
    for (int j = 0; j < tile->nr; j++)
        for (int l = 0; l < tile->nz; l++) {
            fftw_execute_dft_r2c(args->poisson->to_fourier, block_ring(gas, j, l),
                                 (fftw_complex *)spectrum);
            spectrum[1] = spectrum[n]; /* orders 0 and n/2 are real, so they share a pair */
            spectrum[n] = 0.0;
            for (ptrdiff_t band = 0; band < args->poisson->bands; band++)
                memcpy(piece_ring(buffers[1 + band], tile, 0, j, l), spectrum + band * BAND_WIDTH,
                       BAND_BYTES);
        }
}

static void inverse_fourier_cpu(void *const buffers[], const void *arguments) {
    const FourierArgs *args = arguments;
    const Tile *tile = args->site.tile;
    const Block potential = potential_block(args->site, buffers[0]);
    const int n = args->site.model->grid.nphi;
    double *spectrum = empty_spectrum(args->poisson);
    for (int j = -1; j <= tile->nr; j++)
        for (int l = -1; l <= tile->nz; l++) {
            for (ptrdiff_t band = 0; band < args->poisson->bands; band++)
                memcpy(spectrum + band * BAND_WIDTH, piece_ring(buffers[1 + band], tile, 1, j, l),
                       BAND_BYTES);
            spectrum[n] = spectrum[1];
            spectrum[1] = spectrum[n + 1] = 0.0;
            double *ring = block_ring(potential, j, l);
            fftw_execute_dft_c2r(args->poisson->from_fourier, (fftw_complex *)spectrum, ring);
            wrap_ghosts(ring, n);
        }
}

static Codelet fourier = {.name = "gravity_fft", .cpu = fourier_cpu, .priority = PRIORITY_URGENT};
static Codelet inverse_fourier = {
    .name = "gravity_inverse_fft", .cpu = inverse_fourier_cpu, .priority = PRIORITY_HIGH};

static void insert_transform(Codelet *codelet, const FourierArgs *args, Access cells,
                             Data *const pieces[], enum starpu_data_access_mode piece_mode) {
    const int bands = args->poisson->bands;
    Access *access = ALLOCATE(Access, 1 + bands);
    access[0] = cells;
    for (int band = 0; band < bands; band++)
        access[1 + band] = (Access){pieces[band], piece_mode};
    task_insert(codelet, args, sizeof *args, access, 1 + bands);
    free(access);
}

void insert_fourier(const Poisson *poisson, const Tile *tile, Data *gas, int fields,
                    Data *const pieces[]) {
    const FourierArgs args = {poisson, {poisson->model, tile}, fields};
    insert_transform(&fourier, &args, READS(gas), pieces, STARPU_W);
}

void insert_inverse_fourier(const Poisson *poisson, const Tile *tile, Data *const pieces[],
                            Data *potential) {
    const FourierArgs args = {poisson, {poisson->model, tile}, 1};
    insert_transform(&inverse_fourier, &args, WRITES(potential), pieces, STARPU_R);
}
