#include "compiler-core/languages/honeysuckle/skeleton/skeleton.h"

#include "compiler-core/languages/honeysuckle/skeleton/writer.h"
#include "compiler-core/languages/honeysuckle/syntax/parser.h"

const char *hs_writer_name(HsSkeletonWriter *writer, const char *stem) {
  const char *name = stem;
  for (guint number = 2; g_hash_table_contains(writer->names, name); number++)
    name = HS_WRITE(writer, "%s-%u", stem, number);
  g_hash_table_add(writer->names, (gpointer)name);
  return name;
}

const char *hs_writer_inset(HsSkeletonWriter *writer, const char *inset, const char *text) {
  g_autoptr(GString) result = g_string_new(NULL);
  for (const char *end; (end = strchr(text, '\n')) != NULL; text = end + 1) {
    g_string_append(result, end > text ? inset : "");
    g_string_append_len(result, text, end + 1 - text);
  }
  return hs_arena_strdup(writer->arena, result->str);
}

static void replace(HsSkeletonWriter *writer, guint32 start, guint32 end, const char *text) {
  g_array_append_vals(writer->edits, &(HsEdit){start, end, text}, 1);
}

static guint32 line_start(const HsSkeletonWriter *writer, guint32 offset) {
  return writer->source->line_starts[hs_source_line_at(writer->source, offset) - 1];
}

static guint32 line_after(const HsSkeletonWriter *writer, guint32 offset) {
  return writer->source->line_starts[hs_source_line_at(writer->source, offset)];
}

/* Inserts whole lines, with the inset of the line that holds `model` and then `deeper`. */
static void insert(HsSkeletonWriter *writer, guint32 at, guint32 model, const char *deeper,
                   const char *lines) {
  const char *line = writer->source->text + line_start(writer, model);
  const char *inset = HS_WRITE(writer, "%.*s%s", (int)strspn(line, " \t"), line, deeper);
  replace(writer, at, at, hs_writer_inset(writer, inset, lines));
}

static const HsUnit *unit_of(const HsSkeletonWriter *writer) {
  return writer->analysis->entry->units.items[0];
}

static void insert_in_collection(HsSkeletonWriter *writer, guint32 at, const char *lines) {
  insert(writer, at, ((const HsDefinition *)unit_of(writer)->definitions.items[0])->span.start, "",
         lines);
}

static void announce(HsSkeletonWriter *writer, HsItemKind kind, const char *name) {
  const HsUnit *unit = unit_of(writer);
  if (unit->manifest.length == 0)
    return;
  HsSpan last = ((const HsItemName *)unit->manifest.items[unit->manifest.length - 1])->span;
  gboolean across = line_start(writer, last.start) +
                        strspn(last.source->text + line_start(writer, last.start), " \t") <
                    last.start;
  insert(writer, line_after(writer, last.end), last.start, "",
         HS_WRITE(writer, "%s%s %s\n", across ? "defines " : "", hs_item_keyword(kind), name));
}

void hs_writer_add_item(HsSkeletonWriter *writer, HsItemKind kind, const char *name,
                        const char *title, const char *body) {
  const char *item = HS_WRITE(writer, "%s %s is\n%s", hs_item_keyword(kind), name,
                              hs_writer_inset(writer, "  ", body));
  announce(writer, kind, name);
  insert_in_collection(writer, writer->source->length,
                       title != NULL ? HS_WRITE(writer, "\n{{{ %s\n%s}}}\n", title, item)
                                     : HS_WRITE(writer, "\n%s", item));
}

void hs_writer_extend(HsSkeletonWriter *writer, const HsNetwork *level, const char *text) {
  const HsComposition *composition = level->composition;
  if (composition == NULL) {
    insert(writer, line_after(writer, level->span.end), level->span.start, "  ", text);
    return;
  }
  guint32 end = line_start(writer, composition->extent.end);
  text = HS_WRITE(writer, "\n%s", text);
  if (composition->network != NULL)
    insert(writer, end, composition->network->span.start, "", text);
  else if (composition->interface != NULL)
    insert(writer, end, composition->interface->span.start, "", text);
  else
    insert(writer, end, composition->extent.start, "  ", text);
}

void hs_writer_extend_parallel(HsSkeletonWriter *writer, const HsNetwork *level,
                               const char *members) {
  const HsProcess *parallel = level->parallel;
  if (parallel == NULL)
    hs_writer_extend(writer, level,
                     HS_WRITE(writer, "parallel\n%s", hs_writer_inset(writer, "  ", members)));
  else
    insert(writer, line_after(writer, parallel->extent.end),
           ((const HsProcess *)parallel->items.items[0])->span.start, "", members);
}

static char *edited_text(const HsSkeletonWriter *writer) {
  return hs_edits_apply(writer->source->text, writer->source->length,
                        (const HsEdit *)(gpointer)writer->edits->data, writer->edits->len);
}

static const char *first_error(const HsAnalysis *analysis) {
  HS_FOREACH (HsDiagnostic, diagnostic, analysis->diagnostics.list) {
    if (diagnostic->severity == HS_ERROR)
      return diagnostic->message;
  }
  return NULL;
}

/* Ends a pass. The text is still read as a design, since it is not yet a whole program. */
static gboolean analyse_again(HsSkeletonWriter *writer) {
  if (writer->edits->len == 0 || writer->failure != NULL)
    return writer->failure == NULL;
  g_autofree char *text = edited_text(writer);
  HsRequest request = writer->analysis->request;
  request.text = text;
  request.process = NULL;
  request.brief = TRUE;
  request.strict = FALSE;
  writer->analysis = hs_arena_adopt(writer->arena, hs_analyse(&request, NULL, NULL),
                                    (GDestroyNotify)hs_analysis_unref);
  writer->source = writer->analysis->entry->source;
  g_array_set_size(writer->edits, 0);
  if (first_error(writer->analysis) != NULL)
    writer->failure = HS_WRITE(writer, _("its implementation would have an error: %s"),
                               first_error(writer->analysis));
  return writer->failure == NULL;
}

static void collect_words(HsSkeletonWriter *writer) {
  HS_FOREACH (HsFileSyntax, file, writer->analysis->files) {
    for (guint i = 0; i < file->checked->references->len; i++)
      g_hash_table_add(
          writer->names,
          (gpointer)g_array_index(file->checked->references, HsReference, i).symbol->name);
  }
  g_hash_table_add(writer->names, "main");
}

static const char *heading(HsSkeletonWriter *writer) {
  char *name = hs_arena_adopt(writer->arena, g_path_get_basename(writer->source->path), g_free);
  name[strcspn(name, ".")] = '\0';
  return HS_WRITE(writer, "collection %s", hs_is_name(name) ? name : "Design");
}

static void make_collection(HsSkeletonWriter *writer) {
  const HsFileSyntax *file = writer->analysis->entry;
  const char *text = writer->source->text;
  guint32 length = writer->source->length;
  if (file->bare != NULL) {
    const char *start = text;
    while (g_str_has_prefix(start, "//"))
      start = strchr(start, '\n') + 1;
    replace(writer, start - text, length,
            HS_WRITE(writer, "%s\n\n  process main is\n    {\n%s    }\n", heading(writer),
                     hs_writer_inset(
                         writer, "      ",
                         HS_WRITE(writer, "%s%s", start, text[length - 1] == '\n' ? "" : "\n"))));
    return;
  }
  HS_FOREACH (HsUnit, unit, file->units) {
    if (unit->heading.kind != HS_ITEM_COLLECTION)
      replace(writer, unit->span.start, unit->span.end,
              unit == file->units.items[0] ? heading(writer) : "");
  }
  if (text[length - 1] != '\n')
    replace(writer, length, length, "\n");
}

static gboolean can_start(const HsNetwork *root) {
  HS_FOREACH (HsNetPort, port, root->ports) {
    if (!port->service->environment)
      return FALSE;
  }
  return g_str_equal(root->name, "main") && root->configuration.length == 0;
}

static gboolean provides(const HsNetwork *level) {
  HS_FOREACH (HsNetPort, port, level->ports) {
    if (port->provider)
      return TRUE;
  }
  return FALSE;
}

/* Frees the name `main` for the process that will surround the root. Returns the root's name. */
static const char *rename_main(HsSkeletonWriter *writer, const char *root) {
  const GArray *references = writer->analysis->entry->checked->references;
  const char *name = hs_writer_name(writer, "system");
  for (guint i = 0; i < references->len; i++) {
    const HsReference *reference = &g_array_index(references, HsReference, i);
    if (reference->symbol->kind == HS_SYMBOL_PROCESS &&
        g_str_equal(reference->symbol->name, "main"))
      replace(writer, reference->span.start, reference->span.end, name);
  }
  return g_str_equal(root, "main") ? name : root;
}

static const HsNetwork *find_level(const HsSkeletonWriter *writer, const char *name) {
  return hs_design_find_network(writer->analysis->design, name);
}

static gboolean is_own_service(const HsNetService *service) {
  return service->provided_port != NULL || service->links.length > 0 ||
         service->bunch->component->kind != HS_NET_LONE || service->providers.length > 0;
}

/* Whether `Console` can be the Environment's. */
static gboolean console_is_free(const HsSkeletonWriter *writer) {
  HS_FOREACH (HsNetwork, level, writer->analysis->design->networks) {
    const HsNetService *service = hs_network_find_service(level, "Console");
    if (service != NULL && !service->environment && is_own_service(service))
      return FALSE;
  }
  HS_FOREACH (HsSymbol, symbol, writer->analysis->entry->checked->scope->symbols) {
    if (g_str_equal(symbol->name, "Console") && symbol->definition != NULL)
      return FALSE;
  }
  return TRUE;
}

static void define_services(HsSkeletonWriter *writer) {
  g_autoptr(GHashTable) defined = g_hash_table_new(g_str_hash, g_str_equal);
  g_autoptr(GString) text = g_string_new(NULL);
  guint32 top = line_after(writer, unit_of(writer)->span.end);
  if (console_is_free(writer)) {
    g_hash_table_add(defined, "Console");
    insert_in_collection(writer, top, "\nimports service Console from Environment\n");
  }
  HS_FOREACH (HsNetwork, level, writer->analysis->design->networks) {
    HS_FOREACH (HsNetService, service, level->services) {
      const char *name = service->definition_name;
      const char *protocol = "  sequence\n    receive signal\n    send signal\n";
      if (level->imported || (service->definition != NULL && service->definition->body != NULL) ||
          !g_hash_table_add(defined, (gpointer)name))
        continue;
      if (service->definition != NULL) {
        HsSpan span = service->definition->span;
        insert(writer, line_after(writer, span.end), span.start, "", protocol);
        continue;
      }
      announce(writer, HS_ITEM_SERVICE, name);
      g_string_append_printf(text, "%sservice %s is\n%s", text->len > 0 ? "\n" : "", name,
                             protocol);
    }
  }
  if (text->len > 0)
    insert_in_collection(writer, writer->source->length,
                         HS_WRITE(writer, "\n{{{ %s\n%s}}}\n",
                                  _("each service is a request and its reply"), text->str));
}

/* The users that are written for a level say how far they have come. */
static void open_console(HsSkeletonWriter *writer, const HsNetwork *level) {
  const HsComposition *composition = level->composition;
  const HsSymbol *symbol = hs_file_lookup(writer->analysis, writer->analysis->entry, "Console");
  const HsNetService *console = hs_network_find_service(level, "Console");
  if (composition == NULL || composition->network == NULL || symbol == NULL ||
      !(symbol->device_traits & RT_DEVICE_WRITES_OUTPUT) ||
      (console != NULL && console->consumed_port != NULL))
    return;
  if (composition->interface == NULL) {
    guint32 network = composition->network->span.start;
    insert(writer, line_start(writer, network), network, "", "interface\n  client of Console\n\n");
  } else if (composition->interface->ports.length > 0) {
    guint32 first = ((const HsPortSyntax *)composition->interface->ports.items[0])->span.start;
    insert(writer, line_start(writer, first), first, "", "client of Console\n");
  }
}

static void for_each_level(HsSkeletonWriter *writer, HsNetStage stage,
                           void (*write)(HsSkeletonWriter *, const HsNetwork *)) {
  HS_FOREACH (HsNetwork, level, writer->analysis->design->networks) {
    if (level->stage == stage && !level->imported)
      write(writer, level);
  }
}

static char *write_program(HsSkeletonWriter *writer, const char *root) {
  make_collection(writer);
  if (!analyse_again(writer))
    return NULL;
  define_services(writer);
  if (!analyse_again(writer))
    return NULL;
  for_each_level(writer, HS_NET_SPECIFIED, hs_write_network);
  if (!analyse_again(writer))
    return NULL;
  if (!can_start(find_level(writer, root))) {
    root = rename_main(writer, root);
    if (analyse_again(writer) && !provides(find_level(writer, root)))
      open_console(writer, find_level(writer, root));
    if (analyse_again(writer))
      hs_write_surroundings(writer, find_level(writer, root));
  }
  if (!analyse_again(writer))
    return NULL;
  open_console(writer, find_level(writer, "main"));
  if (!analyse_again(writer))
    return NULL;
  for_each_level(writer, HS_NET_SPECIFIED, hs_write_client_body);
  for_each_level(writer, HS_NET_DESIGNED, hs_write_parts);
  for_each_level(writer, HS_NET_COMPOSED, hs_write_parts);
  return analyse_again(writer) ? edited_text(writer) : NULL;
}

static const char *find_obstacle(HsSkeletonWriter *writer, const HsNetwork *root,
                                 const char *process) {
  const HsAnalysis *analysis = writer->analysis;
  if (analysis->verdict == HS_VERDICT_BREACH)
    return _("the design breaks a design rule");
  if (analysis->diagnostics.errors > 0)
    return _("the design has errors");
  if (process != NULL && (root == NULL || root->imported))
    return HS_WRITE(writer, _("there is no process %s in this file"), process);
  if (root == NULL || root->services.length + root->parts.length == 0)
    return _("there is no network in this file");
  if (!analysis->entry->is_design)
    return _("this is a program already, and not a design");
  HS_FOREACH (HsNetwork, level, analysis->design->networks) {
    if (level->imported && level->file->is_design && level->users.length > 0)
      return HS_WRITE(writer, _("%s is designed in another file; implement that file first"),
                      level->name);
  }
  return NULL;
}

char *hs_skeleton_generate(HsAnalysis *analysis, const char *process, GError **error) {
  g_autoptr(HsArena) arena = hs_arena_new();
  g_autoptr(GArray) edits = g_array_new(FALSE, FALSE, sizeof(HsEdit));
  g_autoptr(GHashTable) names = g_hash_table_new(g_str_hash, g_str_equal);
  HsSkeletonWriter writer = {arena, analysis, analysis->entry->source, edits, names, NULL};
  const HsNetwork *root =
      process != NULL ? find_level(&writer, process) : hs_design_main_network(analysis->design);
  char *text = NULL;
  writer.failure = find_obstacle(&writer, root, process);
  if (writer.failure == NULL) {
    collect_words(&writer);
    text = write_program(&writer, root->name[0] != '\0' ? root->name : "main");
  }
  if (text == NULL)
    g_set_error(error, G_IO_ERROR, G_IO_ERROR_FAILED, _("No implementation can be generated: %s."),
                writer.failure);
  return text;
}

char *hs_skeleton_choose_path(const char *path) {
  const char *dot = strrchr(path, '.');
  g_autofree char *stem =
      dot != NULL && strchr(dot, '/') == NULL ? g_strndup(path, dot - path) : g_strdup(path);
  char *choice = g_strconcat(stem, ".hpl", NULL);
  for (guint number = 2; g_file_test(choice, G_FILE_TEST_EXISTS | G_FILE_TEST_IS_SYMLINK);
       number++) {
    g_free(choice);
    choice = g_strdup_printf("%s-%u.hpl", stem, number);
  }
  return choice;
}
