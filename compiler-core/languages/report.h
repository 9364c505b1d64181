/* The result of an analysis as JSON. Its keys are a released format: add, but never rename. */
#pragma once

#include "compiler-core/languages/honeysuckle/analysis.h"

#include <json-glib/json-glib.h>

/* Adds the members of the report to the object that the builder has open. */
void hs_report_add(JsonBuilder *builder, const HsAnalysis *analysis);

/* Adds `file`, `line`, `column`, `end_line` and `end_column`, unless the span is absent. */
void hs_report_add_place(JsonBuilder *builder, HsSpan span);

/* Adds a member whose text need not be valid UTF-8, as a path may not be. */
void hs_json_add_string(JsonBuilder *builder, const char *key, const char *text);
void hs_json_add_int(JsonBuilder *builder, const char *key, gint64 value);
/* These add a member, and leave it open. */
void hs_json_begin_object(JsonBuilder *builder, const char *key);
void hs_json_begin_array(JsonBuilder *builder, const char *key);

/* Returns the finished document as a new string. */
char *hs_json_finish(JsonBuilder *builder, gboolean pretty);
