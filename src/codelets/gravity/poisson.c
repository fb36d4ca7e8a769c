/* Setting up the Poisson operator, with the empty space around the grid folded in. */
#include "codelets/gravity/poisson.h"

#include <stdlib.h>

#include "core/memory.h"
#include "core/numerics/linear_algebra.h"

/* The potential is zero this many grid sizes away, which shifts it by about the inverse. */
static const double FAR_AWAY = 2e4;
static const double RADIAL_GROWTH = 1.02;

static double grid_size(const Grid *grid) {
    return fmax(grid->r.face[grid->r.n], grid->z.face[grid->z.n] - grid->z.face[0]);
}

/* The spacing, in cells, at t cells beyond the ghost. It starts level and comes to double with
 * every cell. Widths and gaps both sample this one curve, which is what keeps the error small. */
static double padding_spacing(double t) { return exp2(sqrt(t * t + 16.0) - 4.0); }

static int padding_cells(const Grid *grid) {
    const double dz = fmin(grid->z.width[-1], grid->z.width[grid->z.n]);
    int cells = 0;
    for (double reach = 0.0; reach < FAR_AWAY * grid_size(grid); cells++)
        reach += dz * padding_spacing(cells + 1);
    return cells;
}

/* Stretched cells need one smooth curve too. For the operator, a face lies where the cubic through
 * the centres, against their index, is halfway: this far from the true face. */
static double face_shift(const Axis *axis, int i) {
    if (i < 1 || i >= axis->n)
        return 0.0;
    const double *width = axis->width + i;
    return 0.25 * (width[0] - width[-1]) - ((width[1] + width[0]) - (width[-1] + width[-2])) / 32;
}

static double operator_width(const Axis *axis, int i) {
    return axis->width[i] + (face_shift(axis, i + 1) - face_shift(axis, i));
}

/* Cell l's width, and the gap from its centre to the one below, for any l. */
static double z_width(const Axis *z, int l) {
    if (l < -1)
        return z->width[-1] * padding_spacing(-1 - l);
    return l > z->n ? z->width[z->n] * padding_spacing(l - z->n) : operator_width(z, l);
}

static double z_gap(const Axis *z, int l) {
    if (l < 0)
        return z->width[-1] * padding_spacing(-0.5 - l);
    if (l > z->n)
        return z->width[z->n] * padding_spacing(l - z->n - 0.5);
    return z->centre[l] - z->centre[l - 1];
}

static void find_z_modes(Poisson *poisson) {
    const Grid *grid = &poisson->model->grid;
    const Axis *z = &grid->z;
    const int padding = padding_cells(grid);
    const int lowest = grid->equatorial_symmetry ? 0 : -1 - padding;
    const int n = z->n + 1 + padding - lowest;

    /* Scaling by the square roots of the widths makes the matrix symmetric. */
    double *diagonal = ALLOCATE(double, n), *off_diagonal = ALLOCATE(double, n);
    double *vectors = ALLOCATE(double, ((size_t)n * (size_t)n));
    for (int i = 0; i < n; i++) {
        const int l = lowest + i;
        const double below = grid->equatorial_symmetry && l == 0 ? 0.0 : 1.0 / z_gap(z, l);
        const double above = 1.0 / z_gap(z, l + 1);
        diagonal[i] = (below + above) / z_width(z, l);
        off_diagonal[i] = -above / sqrt(z_width(z, l) * z_width(z, l + 1));
    }
    tridiagonal_eigenvectors(n, diagonal, off_diagonal, vectors);

    poisson->z_modes = n;
    poisson->z_eigenvalue = diagonal;
    poisson->to_z_modes = ALLOCATE(double, ((size_t)n * (size_t)z->n));
    poisson->from_z_modes = ALLOCATE(double, ((size_t)n * (size_t)(z->n + 2)));
    const double source = -4.0 * M_PI * poisson->model->params.gravity.G / grid->nphi;
    for (ptrdiff_t mode = 0; mode < n; mode++)
        for (int l = -1; l <= z->n; l++) {
            const int cell = l < lowest ? lowest : l; /* the equator is a mirror */
            const double component = vectors[mode * n + cell - lowest];
            const double scale = sqrt(z_width(z, cell));
            poisson->from_z_modes[(l + 1) * (ptrdiff_t)n + mode] = component / scale;
            if (l >= 0 && l < z->n)
                poisson->to_z_modes[mode * z->n + l] =
                    source * component * scale * (z->width[l] / z_width(z, l));
        }
    free(off_diagonal);
    free(vectors);
}

static void extend_radially(Poisson *poisson) {
    const Grid *grid = &poisson->model->grid;
    const int nr = grid->r.n;
    const double reach = FAR_AWAY * grid_size(grid) / grid->r.width[nr];
    const int n = nr + 1 + (int)ceil(log1p(reach * (RADIAL_GROWTH - 1.0)) / log(RADIAL_GROWTH));
    poisson->radial_cells = n;
    poisson->r = ALLOCATE(double, n + 1);
    poisson->dr = ALLOCATE(double, n + 1);
    poisson->coupling = ALLOCATE(double, n + 1);
    for (int j = 0; j <= n; j++) {
        const double face = j <= nr ? grid->r.face[j] + face_shift(&grid->r, j)
                                    : poisson->r[j - 1] + 0.5 * poisson->dr[j - 1];
        poisson->dr[j] = j <= nr ? operator_width(&grid->r, j) : poisson->dr[j - 1] * RADIAL_GROWTH;
        poisson->r[j] = j <= nr ? grid->r.centre[j] : face + 0.5 * poisson->dr[j];
        poisson->coupling[j] = j > 0 ? face / (poisson->r[j] - poisson->r[j - 1]) : 0.0;
    }
}

Poisson poisson_create(const Fourier *fourier) {
    Poisson poisson = {.model = fourier->model};
    find_z_modes(&poisson);
    extend_radially(&poisson);
    return poisson;
}

void poisson_destroy(Poisson *poisson) {
    free(poisson->z_eigenvalue);
    free(poisson->to_z_modes);
    free(poisson->from_z_modes);
    free(poisson->r);
    free(poisson->dr);
    free(poisson->coupling);
}
