#include "compiler-core/runtime/explore/cuts.h"

#include "compiler-core/runtime/debug/debug.h"

#include <string.h>

/* Any further ones, and any within more calls, are left out. */
enum { MOST_CUTS = 256, MOST_PLACES = 16 };

/* Where the process stood, and then each of its callers. The rest are null. */
typedef struct {
  const RtPlace *places[MOST_PLACES];
} Cut;

/* It outlives each run. */
static struct {
  Cut items[MOST_CUTS];
  size_t count;
  size_t settled; /* How many are from runs that have ended. */
} * cuts;

void rt_cuts_prepare(void) {
  cuts = rt_zeroed(sizeof *cuts);
}

void rt_cuts_note(const RtProcess *process) {
  Cut cut = {{rt_place_of(process)}};
  for (size_t i = 1; process->role == RT_ROLE_CALLEE; i++) {
    if (i == MOST_PLACES)
      return;
    process = process->parent;
    cut.places[i] = rt_place_of(process);
  }
  for (size_t i = 0; i < cuts->count; i++) {
    if (memcmp(&cuts->items[i], &cut, sizeof cut) == 0)
      return;
  }
  if (cuts->count < MOST_CUTS)
    cuts->items[cuts->count++] = cut;
}

void rt_cuts_end_run(bool has_failed) {
  if (has_failed)
    cuts->count = cuts->settled;
  cuts->settled = cuts->count;
}

void rt_cuts_report(void) {
  for (const Cut *cut = cuts->items; cut < cuts->items + cuts->settled; cut++) {
    for (size_t i = 0; i < MOST_PLACES && cut->places[i]; i++) {
      rt_record_begin(i ? "caller" : "cut");
      rt_record_text(cut->places[i]->file ? cut->places[i]->file : "");
      rt_record_number(cut->places[i]->line);
      rt_record_number(cut->places[i]->column);
      rt_record_text("");
      rt_record_end();
    }
  }
}
