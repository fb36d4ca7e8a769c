#include "rings/ledger.h"

void team_enter(const Ring *ring, GLOBAL double *entry, double mine) {
    const double all = team_sum(ring, mine);
    if (team_leads() && all != 0.0)
        *entry += all;
}
