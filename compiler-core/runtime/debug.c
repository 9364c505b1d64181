#include "debug.h"
#pragma GCC diagnostic ignored "-Wunused-parameter"
void hs_debug_open(int descriptor) {
}
int hs_debug_descriptor(void) {
  return -1;
}
void hs_debug_read(void) {
}
void hs_debug_communication(const HsPort *port, const HsPort *peer) {
}
void hs_debug_environment(HsProcess *process, const HsPort *port) {
}
void hs_debug_activated(const HsClause *clause) {
}
void hs_debug_ended(HsProcess *component) {
}
void hs_debug_forget(const HsServices *services) {
}
void hs_debug_checkpoint(HsThread *t) {
}
void hs_debug_tick(HsThread *t) {
}
void hs_debug_fault(const HsPlace *place, const char *message) {
}
void hs_debug_finish(HsThread *t) {
}
void hs_trace_line(HsWorker *w, const HsPlace *place) {
}
