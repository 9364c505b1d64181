#include "compiler-core/languages/report.h"

#include "compiler-core/base/render.h"

#include <string.h>

enum { FORMAT_VERSION = 1 };

static const char *const VERDICTS[] = {
    [HS_VERDICT_UNKNOWN] = "unknown",   [HS_VERDICT_EMPTY] = "empty",
    [HS_VERDICT_BREACH] = "breach",     [HS_VERDICT_INCOMPLETE] = "incomplete",
    [HS_VERDICT_UNPROVED] = "unproved", [HS_VERDICT_FREE] = "deadlock-free",
};

static const char *const NOTE_KINDS[] = {
    [HS_NOTE_RELATED] = "related",
    [HS_NOTE_CYCLE] = "cycle",
    [HS_NOTE_SCHEDULE] = "schedule",
};

void hs_report_add_place(JsonBuilder *builder, HsSpan span) {
  if (!span.source)
    return;
  HsPosition start = hs_source_position(span.source, span.start);
  HsPosition end = hs_source_position(span.source, span.end);
  hs_json_add_string(builder, "file", span.source->path);
  hs_json_add_int(builder, "line", start.line);
  hs_json_add_int(builder, "column", start.column);
  hs_json_add_int(builder, "end_line", end.line);
  hs_json_add_int(builder, "end_column", end.column);
}

static void add_note(JsonBuilder *builder, const HsNote *note) {
  json_builder_begin_object(builder);
  hs_json_add_string(builder, "kind", NOTE_KINDS[note->kind]);
  hs_json_add_string(builder, "message", note->message);
  hs_report_add_place(builder, note->span);
  json_builder_end_object(builder);
}

static void add_fix(JsonBuilder *builder, const HsFix *fix) {
  json_builder_begin_object(builder);
  hs_json_add_string(builder, "title", fix->title);
  hs_json_begin_array(builder, "edits");
  for (const HsEdit *edit = fix->edits; edit < fix->edits + fix->edit_count; edit++) {
    json_builder_begin_object(builder);
    hs_report_add_place(builder, (HsSpan){fix->source, edit->start, edit->end});
    hs_json_add_string(builder, "text", edit->text);
    json_builder_end_object(builder);
  }
  json_builder_end_array(builder);
  json_builder_end_object(builder);
}

static void add_diagnostic(JsonBuilder *builder, const HsDiagnostic *diagnostic) {
  g_autofree char *family = g_strndup(diagnostic->code, strcspn(diagnostic->code, "."));
  json_builder_begin_object(builder);
  hs_json_add_string(builder, "severity", hs_severity_name(diagnostic->severity));
  hs_json_add_string(builder, "code", diagnostic->code);
  hs_json_add_string(builder, "family", family);
  hs_json_add_string(builder, "message", diagnostic->message);
  if (diagnostic->gap != HS_PROOF_GAP_NONE) {
    json_builder_set_member_name(builder, "unproved");
    json_builder_add_boolean_value(builder, TRUE);
  }
  hs_report_add_place(builder, diagnostic->span);
  hs_json_begin_array(builder, "notes");
  HS_FOREACH (const HsNote, note, diagnostic->notes)
    add_note(builder, note);
  json_builder_end_array(builder);
  hs_json_begin_array(builder, "fixes");
  HS_FOREACH (const HsFix, fix, diagnostic->fixes)
    add_fix(builder, fix);
  json_builder_end_array(builder);
  json_builder_end_object(builder);
}

const char *hs_report_verdict(const HsResult *result) {
  return VERDICTS[result->verdict];
}

void hs_report_add(JsonBuilder *builder, const HsResult *result) {
  hs_json_add_int(builder, "version", FORMAT_VERSION);
  hs_json_add_string(builder, "file", result->request.path);
  hs_json_add_string(builder, "verdict", hs_report_verdict(result));
  hs_json_add_int(builder, "errors", result->diagnostics.errors);
  hs_json_add_int(builder, "warnings", result->diagnostics.warnings);
  hs_json_begin_array(builder, "diagnostics");
  HS_FOREACH (const HsDiagnostic, diagnostic, result->diagnostics.list)
    add_diagnostic(builder, diagnostic);
  json_builder_end_array(builder);
}
