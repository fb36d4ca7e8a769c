/* The names of the files in a run's folder. */
#pragma once

#include "core/params.h"

#define PARAMETERS_FILE "parameters.ini"
#define HISTORY_FILE "history.csv"
#define SUMMARY_FILE "summary.json"
#define EQUILIBRIUM_FILE "scf.json"
#define XDMF_FILE "snapshots.xdmf"
#define NODES_FILE "grid.h5"
#define RANKS_FILE "ranks.csv"
#define TRACE_FILE "trace.json"
#define GRAPH_FILE "graph.dot"
#define SNAPSHOT_FILE "snapshot_%05d.h5"

typedef struct {
    char text[PARAMS_TEXT_MAX + 512];
} Path;

Path path_format(const char *format, ...) PRINTF_LIKE(1);

/* A file is written as a draft, then synced and renamed, so no reader ever sees half of one. */
Path path_draft(const Path *path);
void path_publish(const Path *path);

/* Whether lobeflow writes a file of this name, drafts included. */
bool path_is_output(const char *name);
