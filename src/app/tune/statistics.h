/* Estimates from a few timings, of which some may be wild. */
#pragma once

typedef struct {
    double value, low, high;
} Interval;

/* Of an even number, the lesser of the middle two: a timing can be far too long, but not far too
 * short. */
double statistics_low_median(const double values[], int count);

/* Student's t lies within so much of zero with this probability. */
double statistics_student(int freedom, double confidence);

/* The mean without the lowest and the highest fifth, and Tukey and McLaughlin's interval. That of
 * a single value is infinite. */
Interval statistics_trimmed_mean(const double values[], int count, double confidence);
