/* Why a run cannot go on. All of these return false. */
#pragma once

#include "tasks/bottleneck.h"

bool explain_collapse(const Clock *clock, const Model *model, Bottleneck cell, Error *error);
bool explain_start(const Clock *clock, const Model *model, Error *error);
bool explain_stall(const Clock *clock, double dt, Error *error);
bool explain_fault(const Clock *clock, const Model *model, double dt, const Fault *fault,
                   Error *error);
