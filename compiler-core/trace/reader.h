/* Builds the model from the records that a traced program sends. */
#pragma once

#include "compiler-core/trace/model.h"

typedef struct {
  HsTraceModel model;   /* First, so that the model leads to its reader. */
  HsTraceEvent *events; /* A ring. */
  GHashTable *lanes;    /* By name. */
  guint unused_lanes;
  GHashTable *links; /* A set of HsTraceLink. */

  GArray *places;      /* HsTracePlace, by the numbers that records use. */
  GPtrArray *numbered; /* HsTraceService, likewise. Several numbers may stand for one. */
  GStringChunk *names;
  GPtrArray *coming; /* The processes of a pause that has not yet been announced. */
  GPtrArray *fields;
} HsTraceReader;

void hs_trace_reader_init(HsTraceReader *reader);
void hs_trace_reader_clear(HsTraceReader *reader);

/* Takes in one record, without its line end, and spoils it. One that it does not know is passed
 * over. Returns whether the run has started, paused, gone on or failed. */
gboolean hs_trace_reader_take(HsTraceReader *reader, char *record);
/* Takes in records that each have a line end. */
void hs_trace_reader_take_all(HsTraceReader *reader, const char *records);
/* There will be no more. */
void hs_trace_reader_finish(HsTraceReader *reader);
/* Drops the lanes that have no events left. */
void hs_trace_reader_tidy(HsTraceReader *reader);

/* ---- model.c ---- */

/* Makes room for the next event, and counts it in its lanes. */
void hs_trace_reader_add_event(HsTraceReader *reader, const HsTraceEvent *event);
HsTraceLane *hs_trace_reader_lane(HsTraceReader *reader, const char *name, gboolean environment);
HsTraceService *hs_trace_reader_service(HsTraceReader *reader, const char *name,
                                        const char *network);
void hs_trace_reader_count_link(HsTraceReader *reader, const HsTraceService *from,
                                const HsTraceService *to);
HsTraceProcess *hs_trace_reader_add_process(HsTraceReader *reader);
