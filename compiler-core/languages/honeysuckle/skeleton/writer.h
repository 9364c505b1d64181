/* What the files of this folder share.
 *
 * A skeleton is the design's own text, with more written into it in passes. After each pass the
 * text is analysed again, so the next one sees what has been added as part of the design. */
#pragma once

#include "compiler-core/languages/honeysuckle/check/check.h"
#include "compiler-core/languages/honeysuckle/design/design.h"

#include <glib/gi18n-lib.h>

typedef struct {
  HsArena *arena;
  HsAnalysis *analysis;
  const HsSource *source;
  GArray *edits;     /* HsEdit: this pass's. */
  GHashTable *names; /* Every word of the design, and every name that has been made up. */
  const char *failure;
} HsSkeletonWriter;

#define HS_WRITE(writer, ...) hs_arena_printf((writer)->arena, __VA_ARGS__)

/* skeleton.c */
/* `stem`, with a number if it needs one. */
const char *hs_writer_name(HsSkeletonWriter *writer, const char *stem);
/* Each line of `text` with `inset` before it. */
const char *hs_writer_inset(HsSkeletonWriter *writer, const char *inset, const char *text);
/* Adds a definition at the end of the file, in a fold if it has a title. */
void hs_writer_add_item(HsSkeletonWriter *writer, HsItemKind kind, const char *name,
                        const char *title, const char *body);
/* Adds sections, or a body, at the end of a composition. */
void hs_writer_extend(HsSkeletonWriter *writer, const HsNetwork *level, const char *text);
void hs_writer_extend_parallel(HsSkeletonWriter *writer, const HsNetwork *level,
                               const char *members);

/* The code of one process, as it is gathered. */
typedef struct {
  HsSkeletonWriter *writer;
  GString *objects;   /* Their declarations. */
  GString *creations; /* What gives a first value to those that are sent. */
  GHashTable *names;  /* Of those objects. */
} HsCode;

/* One way through a protocol: a list of commands, each one or more whole lines. */
typedef HsList HsCommands;

/* conversation.c. A provider gets a list of HsCommands, one for each way in which its client may
 * start; each starts with a communication. `remark` is what to say where a String is sent. */
HsList hs_conversation_provide(HsCode *code, const HsNetService *service, const char *port);
HsCommands hs_conversation_consume(HsCode *code, const HsNetService *service, const char *port,
                                   const char *remark);
/* The commands from `first` on, as one process. */
const char *hs_commands_text(HsSkeletonWriter *writer, const HsCommands *commands, guint first);

/* process.c. These define a process, and return a reference to it. */
typedef struct {
  const HsNetComponent *component;
  HsList lines;     /* HsNetLine: those with an index that are about these instances. */
  gboolean is_last; /* Of a chain. */
} HsProvision;

const char *hs_write_provider(HsSkeletonWriter *writer, const HsProvision *provision);
const char *hs_write_user(HsSkeletonWriter *writer, const HsList *services);
/* The body of a process that has only client ports. */
void hs_write_client_body(HsSkeletonWriter *writer, const HsNetwork *level);

/* level.c: adds a provider for each component that has none, and clients to set them going. */
void hs_write_parts(HsSkeletonWriter *writer, const HsNetwork *level);

/* specified.c */
void hs_write_network(HsSkeletonWriter *writer, const HsNetwork *level);
/* A process `main` that is the world around `root`. */
void hs_write_surroundings(HsSkeletonWriter *writer, const HsNetwork *root);

static inline gboolean hs_service_is_alias(const HsNetService *service) {
  return !g_str_equal(service->name, service->definition_name);
}
