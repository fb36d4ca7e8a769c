/* The rules that tie one key to another. */
#pragma once

#include "core/params_draft.h"

bool params_check(const Draft *draft, Error *error);
