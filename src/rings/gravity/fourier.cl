/* Stockham's fast transform, for any length. It is a ring function, and not a library's, so that
 * one launch goes straight from the cells of any tile to the solver's bands. */
#include "rings/gravity/fourier.h"

/* Every device has 32 kB that a work group shares. A longer ring's terms lie in its scratch. */
#if NPHI <= 1000
typedef __local double *Terms;
enum { DOUBLES_FOR_TRANSFORMS = TRANSFORM_SCRATCH_FIELDS * NPHI };
static Terms terms_of(const Ring *ring) { return ring->model->shared; }
#else
typedef Cells Terms;
enum { DOUBLES_FOR_TRANSFORMS = 1 };
static Terms terms_of(const Ring *ring) { return ring->scratch; }
#endif

typedef struct {
    Terms real, imaginary;
} Signal;

static Signal signal_in_scratch(const Ring *ring, int which) {
    Terms first = terms_of(ring) + 2 * which * NPHI;
    return (Signal){first, first + NPHI};
}

/* Joins `radix` transforms of length `done` into each longer one. An item makes one term. */
static void join_transforms(int n, int done, int radix, double sign, ConstCells turns, Signal from,
                            Signal to) {
    const int length = done * radix;
    for (EACH(k, n)) {
        const int first = k / length * done + k % done, step = k % length * (n / length);
        double real = 0.0, imaginary = 0.0;
        for (int term = 0, turn = 0; term < radix; term++) {
            const int i = first + term * (n / radix);
            const double2 factor = ((const GLOBAL double2 *)turns)[turn];
            const double c = factor.x, s = sign * factor.y;
            real += c * from.real[i] - s * from.imaginary[i];
            imaginary += s * from.real[i] + c * from.imaginary[i];
            turn += turn + step < n ? step : step - n;
        }
        to.real[k] = real;
        to.imaginary[k] = imaginary;
    }
}

/* Of the first signal in the scratch, with exp(sign 2 pi i m k / n). */
static Signal transformed(const Ring *ring, double sign, ConstCells turns) {
    const int radices[] = {RADICES};
    enum { JOININGS = sizeof radices / sizeof *radices };
    int done = 1;
    team_wait();
    UNROLLED /* so that all divisors are constants */
        for (int i = 0; i < JOININGS; i++) {
        join_transforms(NPHI, done, radices[i], sign, turns, signal_in_scratch(ring, i % 2),
                        signal_in_scratch(ring, 1 - i % 2));
        done *= radices[i];
        team_wait();
    }
    return signal_in_scratch(ring, JOININGS % 2);
}

static Cells coefficient_of(const Ring *ring, Box box, Buffer array, int number) {
    return (Cells)array + box_offset(box, number / BAND_WIDTH, ring->grid_j, ring->grid_l) +
           number % BAND_WIDTH;
}

void fourier_ring(const Ring *ring, const void *arguments, const void *blocks) {
    const TransformArgs *args = arguments;
    const TransformBlocks *in = blocks;
    const int n = ring->n;
    const Signal cells = signal_in_scratch(ring, 0);
    ConstCells field =
        block_ring(tile_block(ring->site, args->fields, 0, in->cells), ring->j, ring->l);
    for (EACH(k, n)) {
        cells.real[k] = field[k];
        cells.imaginary[k] = 0.0;
    }
    const Signal spectrum = transformed(ring, -1.0, in->turns);
    for (EACH(i, range_count(args->box.band) * BAND_WIDTH)) {
        Terms part = i > 1 && i % 2 == 1 ? spectrum.imaginary : spectrum.real;
        *coefficient_of(ring, args->box, in->coefficients, i) =
            i < n ? part[poisson_order(n, i)] : 0.0;
    }
}

void inverse_fourier_ring(const Ring *ring, const void *arguments, const void *blocks) {
    const Box box = ((const TransformArgs *)arguments)->box;
    const TransformBlocks *in = blocks;
    const int n = ring->n;
    const Signal spectrum = signal_in_scratch(ring, 0);
    for (EACH(k, n)) {
        const int m = min(k, n - k);
        const bool is_real = m == 0 || m == n / 2;
        ConstCells pair = coefficient_of(ring, box, in->coefficients, is_real ? 0 : 2 * m);
        spectrum.real[k] = pair[m == n / 2];
        spectrum.imaginary[k] = is_real ? 0.0 : k == m ? pair[1] : -pair[1];
    }
    Cells potential = RING_IN(ring, potential_block, in->cells);
    const Signal cells = transformed(ring, 1.0, in->turns);
    for (EACH(k, n))
        potential[k] = cells.real[k];
    wrap_ghosts(potential, n);
}
