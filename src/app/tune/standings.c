#include "app/tune/standings.h"

#include <math.h>
#include <stdlib.h>

#include "core/memory.h"

/* How much slower than usual the machine was in each round. The caller frees them. */
static double *find_paces(const Entrants *entrants, const int listed[], int count, int rounds) {
    double *paces = ALLOCATE(double, rounds), *usual = ALLOCATE(double, 2 * count),
           *excess = usual + count;
    for (int i = 0; i < count; i++)
        usual[i] = statistics_low_median(entrants->at[listed[i]].log_seconds, rounds);
    for (int round = 0; round < rounds; round++) {
        for (int i = 0; i < count; i++)
            excess[i] = entrants->at[listed[i]].log_seconds[round] - usual[i];
        paces[round] = statistics_low_median(excess, count);
    }
    free(usual);
    return paces;
}

int standings_rank(const Entrants *entrants, int rounds, int order[]) {
    int count = 0;
    for (int e = 0; e < entrants->count; e++)
        if (entrants->at[e].rounds >= rounds)
            order[count++] = e;
    double *paces = find_paces(entrants, order, count, rounds);
    double *scores = ALLOCATE(double, count + rounds), *steadied = scores + count;
    for (int i = 0; i < count; i++) {
        const int entrant = order[i];
        for (int round = 0; round < rounds; round++)
            steadied[round] = entrants->at[entrant].log_seconds[round] - paces[round];
        const double score = statistics_low_median(steadied, rounds);
        int place = i;
        for (; place > 0 && score < scores[place - 1]; place--) {
            scores[place] = scores[place - 1];
            order[place] = order[place - 1];
        }
        scores[place] = score;
        order[place] = entrant;
    }
    free(scores);
    free(paces);
    return count;
}

static Interval from_logarithms(const double logarithms[], int count, double confidence) {
    if (count == 0)
        return (Interval){NAN, 0.0, INFINITY};
    const Interval found = statistics_trimmed_mean(logarithms, count, confidence);
    return (Interval){exp(found.value), exp(found.low), exp(found.high)};
}

Interval standings_seconds(const Entrant *entrant) {
    return from_logarithms(entrant->log_seconds, entrant->rounds, STANDINGS_CONFIDENCE);
}

Interval standings_ratio(const Entrants *entrants, const Entrant *one, const Entrant *other) {
    if (one == other)
        return (Interval){1.0, 1.0, 1.0};
    const int rounds = one->rounds < other->rounds ? one->rounds : other->rounds;
    double *differences = ALLOCATE(double, rounds);
    for (int round = 0; round < rounds; round++)
        differences[round] = one->log_seconds[round] - other->log_seconds[round];
    const Interval ratio = from_logarithms(
        differences, rounds, 1.0 - (1.0 - STANDINGS_CONFIDENCE) / (entrants->count - 1));
    free(differences);
    return ratio;
}

const Entrant *standings_winner(const Entrants *entrants) {
    const Entrant *winner = entrants->at;
    double least = 1.0;
    for (const Entrant *entrant = entrants->at + 1; entrant < entrants->at + entrants->count;
         entrant++) {
        const Interval ratio = standings_ratio(entrants, entrant, entrants->at);
        if (ratio.high < 1.0 && ratio.value < least) {
            winner = entrant;
            least = ratio.value;
        }
    }
    return winner;
}
