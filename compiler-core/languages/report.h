/* The result of an analysis as JSON. Its keys are a released format: add, but never rename. */
#pragma once

#include "compiler-core/base/json.h"
#include "compiler-core/languages/result.h"

/* The verdict as the report spells it, such as "deadlock-free". */
const char *hs_report_verdict(const HsResult *result);

/* Adds the members of the report to the object that the builder has open. */
void hs_report_add(JsonBuilder *builder, const HsResult *result);

/* Adds `file`, `line`, `column`, `end_line` and `end_column`, unless the span is absent. */
void hs_report_add_place(JsonBuilder *builder, HsSpan span);
