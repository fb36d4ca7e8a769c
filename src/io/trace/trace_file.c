#include "io/trace/trace_file.h"

#include <math.h>

#include "io/files/output_file.h"
#include "io/trace/trace_graph.h"
#include "runtime/ranks.h"
#include "runtime/runtime.h"
#include "tasks/gravity/gravity.h"

/* A rank is shown as a process, and a worker as a thread. Times are in microseconds. */
enum { SUBMITTER_THREAD = 1000 };

static void write_thread_name(FILE *out, int rank, int thread, const char *name) {
    fprintf(out, ",\n{\"ph\":\"M\",\"name\":\"thread_name\",\"pid\":%d,\"tid\":%d,", rank, thread);
    fputs("\"args\":{\"name\":\"", out);
    for (const char *c = name; *c; c++) /* a device's name comes from its driver */
        fputc(*c < ' ' || *c > '~' || *c == '"' || *c == '\\' ? '?' : *c, out);
    fputs("\"}}", out);
}

static void write_names(FILE *out, const Trace *trace) {
    for (int rank = 0; rank < ranks_count(); rank++) {
        fprintf(out, "%s\n{\"ph\":\"M\",\"name\":\"process_name\",\"pid\":%d,", rank ? "," : "",
                rank);
        fprintf(out, "\"args\":{\"name\":\"rank %d\"}}", rank);
        write_thread_name(out, rank, SUBMITTER_THREAD, "submitter");
    }
    for (size_t i = 0; i < trace->worker_count; i++)
        write_thread_name(out, trace->workers[i].rank, trace->workers[i].id,
                          trace->workers[i].name);
}

static void write_record(FILE *out, const TraceRecord *record, const TraceEdge edges[],
                         size_t edge_count) {
    const bool waits = record->worker == TRACE_SUBMITTER;
    fprintf(out,
            ",\n{\"ph\":\"X\",\"cat\":\"%s\",\"name\":\"%s\",\"pid\":%d,\"tid\":%d,\"ts\":%.3f,"
            "\"dur\":%.3f,\"args\":{\"step\":%ld,\"rank\":%d,",
            waits ? "wait" : "task", record->kind, record->rank,
            waits ? SUBMITTER_THREAD : record->worker, 1e6 * record->start,
            1e6 * (record->end - record->start), record->step, record->rank);
    if (waits)
        fprintf(out, "\"before\":%ld,", record->id);
    else
        fprintf(out,
                "\"id\":%ld,\"tile\":%d,\"writes\":\"%s\",\"worker\":%d,\"priority\":%d,"
                "\"blocks\":%d,",
                record->id, record->tile, record->block, record->worker, record->priority,
                record->access_count);
    fputs("\"after\":[", out);
    for (size_t e = 0; e < edge_count; e++)
        fprintf(out, "%s[%ld,%zu]", e ? "," : "", edges[e].from->id, edges[e].bytes);
    fputs("]}}", out);
}

/* From when the block was both written and asked for. Transfers overlap, so each is a pair of
 * asynchronous events. */
static void write_transfer(FILE *out, const TraceRecord *task, int index, double written) {
    const TraceAccess *access = &task->access[index];
    /* StarPU lets the task go just before it reports the arrival. */
    const double end = fmin(access->arrived, task->start);
    const double start = fmin(fmax(written, task->submitted), end);
    for (const char *phase = "be"; *phase; phase++) {
        fprintf(out,
                ",\n{\"ph\":\"%c\",\"cat\":\"mpi\",\"name\":\"transfer\",\"id\":\"%ld.%d\","
                "\"pid\":%d,\"tid\":%d,\"ts\":%.3f",
                *phase, task->id, index, task->rank, SUBMITTER_THREAD,
                1e6 * (*phase == 'b' ? start : end));
        if (*phase == 'b')
            fprintf(out, ",\"args\":{\"from\":%d,\"to\":%d,\"bytes\":%zu,\"step\":%ld,\"for\":%ld}",
                    access->rank, task->rank, access->bytes, task->step, task->id);
        fputc('}', out);
    }
}

static void write_transfers(FILE *out, const TraceRecord *task, const TraceEdge edges[],
                            size_t edge_count) {
    for (int i = 0; i < task->access_count; i++) {
        if (task->access[i].arrived == 0.0)
            continue;
        double written = 0.0;
        for (size_t e = 0; e < edge_count; e++)
            if (edges[e].through == &task->access[i])
                written = edges[e].from->end;
        write_transfer(out, task, i, written);
    }
}

static void write_events(FILE *out, const Simulation *sim, const Trace *trace,
                         const TraceGraph *graph) {
    const Tiling *tiling = &sim->model.tiling;
    fprintf(out,
            "{\"displayTimeUnit\":\"ms\",\n\"otherData\":{\"version\":\"" LOBEFLOW_VERSION "\","
            "\"scheduler\":\"%s\",\"tiles\":%d,\"tile_r\":%d,\"tile_z\":%d,\"cells\":%ld,\n",
            runtime_scheduler(), tiling->count, tiling->tile_r, tiling->tile_z,
            grid_cells(&sim->model.grid));
    fputs("\"shares\":[", out);
    for (size_t i = 0; i < trace->worker_count; i++)
        fprintf(out, "%s[%d,%d,%.6f]", i ? "," : "", trace->shares[i].rank, trace->shares[i].id,
                trace->shares[i].share);
    const Grid *grid = &sim->model.grid;
    fprintf(out,
            "],\n\"shape\":{\"nr\":%d,\"nphi\":%d,\"nz\":%d,\"tiles_r\":%d,\"tiles_z\":%d,"
            "\"z_modes\":%d,\n\"cuts_r\":[",
            grid->r.n, grid->nphi, grid->z.n, tiling->count_r, tiling->count_z,
            gravity_z_modes(sim));
    for (int t = 0; t < tiling->count; t += tiling->count_z)
        fprintf(out, "%d,", tiling->tiles[t].j0);
    fprintf(out, "%d],\"cuts_z\":[", grid->r.n);
    for (int t = 0; t < tiling->count_z; t++)
        fprintf(out, "%d,", tiling->tiles[t].l0);
    fprintf(out, "%d]}},\n\"traceEvents\":[", grid->z.n);
    write_names(out, trace);
    for (size_t i = 0; i < trace->count; i++) {
        const TraceEdge *edges = &graph->edges[graph->first[i]];
        const size_t edge_count = graph->first[i + 1] - graph->first[i];
        write_record(out, trace->records[i], edges, edge_count);
        write_transfers(out, trace->records[i], edges, edge_count);
    }
    fputs("\n]}\n", out);
}

void trace_file_write(const Simulation *sim, const Trace *trace) {
    TraceGraph graph = trace_graph_create(trace);
    OutputFile file = output_file_begin(sim->model.params.output.dir, TRACE_FILE);
    write_events(file.out, sim, trace, &graph);
    output_file_finish(&file);

    file = output_file_begin(sim->model.params.output.dir, GRAPH_FILE);
    trace_graph_write(file.out, trace, &graph);
    output_file_finish(&file);
    trace_graph_destroy(&graph);
}
