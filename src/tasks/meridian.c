#include "tasks/meridian.h"

#include <stddef.h>

enum { POINTS = 4 };

/* Nodes with a negative index are the mirror images of cells: node -1 is cell 0's. */
static int cell_of(int node) { return node < 0 ? -1 - node : node; }
static double position(const Axis *axis, int node) {
    return node < 0 ? -axis->centre[cell_of(node)] : axis->centre[node];
}

/* Lagrange's weights for the four nodes around x. Returns the first node. */
static int find_weights(const Axis *axis, bool mirrored, double x, double weight[POINTS]) {
    int first = mirrored ? -axis->n : 0;
    while (first + POINTS < axis->n && position(axis, first + 2) < x)
        first++;
    for (int a = 0; a < POINTS; a++) {
        weight[a] = 1.0;
        for (int b = 0; b < POINTS; b++)
            if (b != a)
                weight[a] *= (x - position(axis, first + b)) /
                             (position(axis, first + a) - position(axis, first + b));
    }
    return first;
}

double meridian_interpolate(const Grid *grid, const double *table, double x, double z) {
    double weight_x[POINTS], weight_z[POINTS], value = 0.0;
    const int first_x = find_weights(&grid->r, true, x, weight_x);
    const int first_z = find_weights(&grid->z, grid->equatorial_symmetry, z, weight_z);
    for (int a = 0; a < POINTS; a++)
        for (int b = 0; b < POINTS; b++) {
            const ptrdiff_t ring =
                (ptrdiff_t)cell_of(first_x + a) * grid->z.n + cell_of(first_z + b);
            value += weight_x[a] * weight_z[b] * table[2 * ring + (first_x + a < 0)];
        }
    return value;
}
