#include "io/path.h"

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <string.h>
#include <unistd.h>

#include "core/text.h"

#define DRAFT_SUFFIX ".partial"

static const char *const fixed_names[] = {PARAMETERS_FILE,  HISTORY_FILE, SUMMARY_FILE,
                                          EQUILIBRIUM_FILE, XDMF_FILE,    NODES_FILE,
                                          RANKS_FILE,       TRACE_FILE,   GRAPH_FILE};

Path path_format(const char *format, ...) {
    Path path;
    va_list args;
    va_start(args, format);
    const int length = vsnprintf(path.text, sizeof path.text, format, args);
    va_end(args);
    if (length < 0 || (size_t)length >= sizeof path.text)
        fail("the path %.80s... is too long", path.text);
    return path;
}

Path path_draft(const Path *path) { return path_format("%s" DRAFT_SUFFIX, path->text); }

void path_publish(const Path *path) {
    const Path draft = path_draft(path);
    const int file = open(draft.text, O_WRONLY);
    if (file < 0 || fsync(file) != 0 || close(file) != 0)
        fail("cannot write %s: %s", draft.text, strerror(errno));
    if (rename(draft.text, path->text) != 0)
        fail("cannot rename %s to %s: %s", draft.text, path->text, strerror(errno));
}

/* What follows `prefix` in `text`, or NULL if it does not start so. */
static const char *after(const char *text, const char *prefix) {
    return text_starts_with(text, prefix) ? text + strlen(prefix) : NULL;
}

static const char *after_snapshot_name(const char *name) {
    const char *number = after(name, "snapshot_");
    const size_t digits = number ? strspn(number, "0123456789") : 0;
    return digits >= 5 ? after(number + digits, ".h5") : NULL;
}

bool path_is_output(const char *name) {
    const char *rest = after_snapshot_name(name);
    for (size_t i = 0; !rest && i < sizeof fixed_names / sizeof *fixed_names; i++)
        rest = after(name, fixed_names[i]);
    return rest && (*rest == '\0' || strcmp(rest, DRAFT_SUFFIX) == 0);
}
