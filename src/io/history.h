/* history.csv: the conserved totals and their ledger, a row at a time. */
#pragma once

#include "io/path.h"
#include "tasks/totals.h"

typedef struct {
    FILE *out; /* NULL except on the root */
    Path path;
    long last_step;
    Totals first, last; /* of the first and last rows, on every rank */
} History;

/* Both are collective. The first writes the header and a row; no step gets a second row. */
History history_begin(Simulation *sim);
void history_add(History *history, Simulation *sim);
void history_close(History *history);

const char *history_total_name(Total total);

/* The change in a total, from the first row to the last, that the ledger does not account for. */
double history_drift(const History *history, Total total);
