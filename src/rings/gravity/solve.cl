/* The gravity solver on a device. Its arrays are of boxes, and neighbouring work items take
 * neighbouring coefficients. */
#include "physics/gravity/tridiagonal.h"
#include "rings/gravity/box.h"

typedef struct {
    int band, j, row, column;
} Entry;

/* This work item's. Its band is beyond the box if there are more items than entries. */
static inline Entry own_entry(Box box) {
    const long i = get_global_id(0), row = i / BAND_WIDTH, j = row / range_count(box.row);
    const Entry entry = {box.band.first + j / range_count(box.j),
                         box.j.first + j % range_count(box.j),
                         box.row.first + row % range_count(box.row), i % BAND_WIDTH};
    return entry;
}

__kernel void gather_piece(Box piece, long offset, const GLOBAL double *block, Box box,
                           GLOBAL double *array) {
    const Box both = box_overlap(piece, box);
    const Entry at = own_entry(both);
    if (at.band < both.band.end)
        array[box_offset(box, at.band, at.j, at.row) + at.column] =
            block[offset + box_offset(piece, at.band, at.j, at.row) + at.column];
}

/* For each band and j, to = matrix times from. Beyond `from` it is zero, but for the ghost across
 * the axis. */
__kernel void multiply_columns(int nphi, const GLOBAL double *matrix, Box from_box,
                               const GLOBAL double *from, Box to_box, GLOBAL double *to) {
    const Entry at = own_entry(to_box);
    if (at.band >= to_box.band.end)
        return;
    const int inner = range_count(from_box.row), terms = at.j < from_box.j.end ? inner : 0;
    const long row = (long)(at.row - to_box.row.first) * inner,
               column = box_offset(from_box, at.band, max(at.j, 0), 0) + at.column;
    double sum = 0.0;
    for (int m = 0; m < terms; m++)
        sum += matrix[row + m] * from[column + m * BAND_WIDTH];
    to[get_global_id(0)] =
        at.j < 0 ? across_axis(nphi, at.band * BAND_WIDTH + at.column) * sum : sum;
}

/* One line along R to a work item. There are too few lines to hide the wait for memory, so each
 * asks for many terms at once. */
enum { AT_ONCE = 16 };

__kernel void solve_along_r(Box lines, const GLOBAL double *restrict r,
                            const GLOBAL double *restrict dr, const GLOBAL double *restrict a,
                            const GLOBAL double *restrict pivots, GLOBAL double *restrict x) {
    const int nr = lines.j.end - 1;
    const long n = range_count(lines.row) * BAND_WIDTH, band = get_global_id(0) / n;
    if (band >= range_count(lines.band))
        return;
    const long line = band * (nr + 1) * n + get_global_id(0) % n;
    double last = 0.0, term[AT_ONCE], pivot[AT_ONCE];
    for (int first = nr - 1; first >= 0; first -= AT_ONCE) {
        UNROLLED
        for (int i = 0; i < AT_ONCE; i++) {
            term[i] = x[line + max(first - i, 0) * n];
            pivot[i] = pivots[line + max(first - i, 0) * n];
        }
        UNROLLED
        for (int i = 0; i < AT_ONCE; i++) {
            const int j = first - i;
            if (j >= 0)
                last = x[line + j * n] =
                    eliminated(term[i], r[j] * dr[j], a[j + 1], last, pivot[i]);
        }
    }
    for (int first = 1; first <= nr; first += AT_ONCE) {
        UNROLLED
        for (int i = 0; i < AT_ONCE; i++) {
            term[i] = x[line + min(first + i, nr) * n];
            pivot[i] = pivots[line + min(first + i, nr) * n];
        }
        UNROLLED
        for (int i = 0; i < AT_ONCE; i++) {
            const int j = first + i;
            if (j <= nr)
                last = x[line + j * n] = substituted(term[i], a[j], last, pivot[i]);
        }
    }
}
