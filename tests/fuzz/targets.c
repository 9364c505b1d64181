#include "tests/fuzz/targets.h"

#include "app/lsp/server.h"
#include "compiler-core/base/encoding.h"
#include "compiler-core/base/fold.h"
#include "compiler-core/base/render.h"
#include "compiler-core/languages/honeysuckle/assist/assist.h"
#include "compiler-core/languages/honeysuckle/syntax/format.h"

#include <string.h>

/* No file lies beside these, so no input can make a target read one. */
static const char *const PATHS[] = {"/nonexistent/Fuzz.hpl", "/nonexistent/Fuzz.hdl"};

static void fuzz_decoder(const char *data, gsize size) {
  g_autoptr(GBytes) bytes = g_bytes_new(data, size);
  HsEncoding encoding;
  gsize length;
  g_autofree char *text = hs_text_decode(bytes, &encoding, &length, NULL);
  if (!text)
    return;
  g_assert_true(g_utf8_validate(text, length, NULL));
  g_autoptr(GBytes) again = hs_text_encode(text, length, encoding, NULL);
  g_assert_true(again && g_bytes_equal(bytes, again));
}

static void fuzz_folds(const char *data, gsize size) {
  g_autofree char *text = g_utf8_make_valid(data, size);
  g_autoptr(HsArena) arena = hs_arena_new();
  const HsSource *source = hs_source_new(arena, PATHS[0], text, strlen(text));
  g_autoptr(GArray) marked = hs_folds_scan(source, "//", "-/", &(HsDiagnostics){.arena = arena});
  g_autoptr(GArray) all = hs_assist_folds(source);
  g_assert_cmpuint(all->len, >=, marked->len);
  for (guint i = 0; i < marked->len; i++) {
    HsFold fold = g_array_index(marked, HsFold, i);
    g_assert_true(fold.first_line < fold.last_line && fold.last_line <= source->line_count);
    HsFold next = i + 1 < marked->len ? g_array_index(marked, HsFold, i + 1) : (HsFold){0};
    g_assert_true(next.first_line > fold.last_line || next.last_line < fold.last_line);
  }
}

static void apply_fixes(const HsDiagnostics *diagnostics) {
  HS_FOREACH (HsDiagnostic, diagnostic, diagnostics->list) {
    HS_FOREACH (HsFix, fix, diagnostic->fixes) {
      g_autofree char *fixed =
          hs_edits_apply(fix->source->text, fix->source->length, fix->edits, fix->edit_count);
      g_assert_true(g_utf8_validate(fixed, -1, NULL));
    }
  }
}

static void fuzz_checker(const char *data, gsize size) {
  g_autofree char *text = g_utf8_make_valid(data, size);
  const HsRequest request = {.path = PATHS[size % 2], .text = text};
  g_autoptr(HsAnalysis) analysis = hs_analyse(&request, NULL, NULL);
  g_autoptr(GString) report = g_string_new(NULL);
  hs_diagnostics_render(&analysis->diagnostics, report);
  g_assert_true(g_utf8_validate(report->str, report->len, NULL));
  apply_fixes(&analysis->diagnostics);
  const HsSource *source = analysis->entry->source;
  for (guint sixth = 2; sixth < 6; sixth++) {
    guint32 offset = hs_source_line(source, MAX(1, source->line_count * sixth / 6)).end;
    g_ptr_array_unref(hs_assist_complete(analysis, offset));
    g_autoptr(HsHover) hover = hs_assist_hover(analysis->entry, offset);
    g_assert_true(!hover || g_utf8_validate(hover->code, -1, NULL));
  }
}

static void fuzz_formatter(const char *data, gsize size) {
  g_autofree char *text = g_utf8_make_valid(data, size);
  g_autoptr(HsArena) arena = hs_arena_new();
  const HsSource *source = hs_source_new(arena, PATHS[size % 2], text, strlen(text));
  HsEdit *edits;
  guint count;
  if (!hs_format(source, &(HsDiagnostics){.arena = arena}, &edits, &count))
    return;
  g_autofree char *formatted = hs_edits_apply(source->text, source->length, edits, count);
  source = hs_source_new(arena, source->path, formatted, strlen(formatted));
  g_assert_true(hs_format(source, &(HsDiagnostics){.arena = arena}, &edits, &count));
  g_assert_cmpuint(count, ==, 0);
}

/* A mutation seldom keeps a header true, so each line is also sent with a header of its own. */
static void fuzz_server(const char *data, gsize size) {
  g_autoptr(HsServer) server = hs_server_new(&(HsRequest){0});
  g_autoptr(GString) out = g_string_new(NULL);
  g_autofree char *text = g_strndup(data, size);
  g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
  for (char **line = lines; *line; line++) {
    g_autofree char *header = g_strdup_printf("Content-Length: %zu\r\n\r\n", strlen(*line));
    hs_server_receive(server, header, strlen(header), out);
    hs_server_receive(server, *line, strlen(*line), out);
  }
  hs_server_receive(server, data, size, out);
  hs_server_idle(server, out);
  g_assert_true(g_utf8_validate(out->str, out->len, NULL));
}

HsFuzzTarget hs_fuzz_target(const char *name) {
  static const struct {
    const char *name;
    HsFuzzTarget target;
  } TARGETS[] = {{"checker", fuzz_checker},
                 {"decoder", fuzz_decoder},
                 {"folds", fuzz_folds},
                 {"formatter", fuzz_formatter},
                 {"server", fuzz_server}};
  for (guint i = 0; i < G_N_ELEMENTS(TARGETS); i++)
    if (g_strcmp0(TARGETS[i].name, name) == 0)
      return TARGETS[i].target;
  g_error("there is no fuzz target %s", name);
}
