#include "app/tune/statistics.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/memory.h"
#include "core/numerics/bisection.h"

static int ascending(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* The caller frees them. */
static double *sorted_copy(const double values[], int count) {
    double *sorted = memcpy(ALLOCATE(double, count), values, (size_t)count * sizeof *values);
    qsort(sorted, (size_t)count, sizeof *sorted, ascending);
    return sorted;
}

double statistics_low_median(const double values[], int count) {
    double *sorted = sorted_copy(values, count);
    const double median = sorted[(count - 1) / 2];
    free(sorted);
    return median;
}

/* Of |t| < sqrt(freedom) tan(angle). It is the integral of cos^(freedom - 1), taken by parts. */
static double student_probability(int freedom, double angle) {
    const double cosine = cos(angle);
    double sum = 0.0, term = freedom % 2 ? cosine : 1.0;
    for (int power = freedom % 2; power < freedom; power += 2) {
        sum += term;
        term *= cosine * cosine * (power + 1) / (power + 2);
    }
    return freedom % 2 ? (angle + sin(angle) * sum) / M_PI_2 : sin(angle) * sum;
}

double statistics_student(int freedom, double confidence) {
    Bisection angle = {0.0, M_PI_2, 40};
    while (bisection_next(&angle))
        bisection_narrow(&angle, student_probability(freedom, angle.x) < confidence);
    return sqrt(freedom) * tan(angle.x);
}

Interval statistics_trimmed_mean(const double values[], int count, double confidence) {
    const int cut = count / 5, kept = count - 2 * cut;
    double *sorted = sorted_copy(values, count);
    double mean = 0.0, winsorised_mean = 0.0, squares = 0.0;
    for (int i = 0; i < cut; i++) {
        sorted[i] = sorted[cut];
        sorted[count - 1 - i] = sorted[count - 1 - cut];
    }
    for (int i = 0; i < count; i++) {
        mean += i >= cut && i < count - cut ? sorted[i] / kept : 0.0;
        winsorised_mean += sorted[i] / count;
    }
    for (int i = 0; i < count; i++)
        squares += (sorted[i] - winsorised_mean) * (sorted[i] - winsorised_mean);
    free(sorted);
    const double margin =
        kept > 1 ? statistics_student(kept - 1, confidence) * sqrt(squares / kept / (kept - 1))
                 : INFINITY;
    return (Interval){mean, mean - margin, mean + margin};
}
