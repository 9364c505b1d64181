/* The checks that the proof of freedom from deadlock is made of. Each has a row in docs/proof.md,
 * which says what kind of waiting it covers, and its code asks hs_check_is_on() before it reports.
 *
 * In the product every check is on. The test of the proof links its own hs_check_is_on() in place
 * of checks.c, switches one check off at a time, and has to find a program that is then accepted
 * and fails. So with a check off, the analysis must still give a program that can be compiled. */
#pragma once

#include <glib.h>

/* CHECK(constant, the name of its row) */
// clang-format off
#define HS_PROOF_CHECKS(CHECK) \
  /* The rules, on the digraph */ \
  CHECK(CIRCUIT, "circuit") \
  CHECK(WAITING, "waiting") \
  /* Waiting for a turn */ \
  CHECK(TURN, "turn") \
  CHECK(IDLE_CLIENT, "idle-client") \
  CHECK(SEATS, "seats") \
  /* The wiring */ \
  CHECK(REAL_LINKS, "real-links") \
  CHECK(PROVIDERS, "providers") \
  CHECK(CHAIN_END, "chain-end") \
  CHECK(EVERY_SIZE, "every-size") \
  CHECK(FOR_ANY, "for-any") \
  /* Protocols, and what is known of objects */ \
  CHECK(ORDER, "order") \
  CHECK(CHOICE, "choice") \
  CHECK(COMPLETION, "completion") \
  CHECK(FIXED_VALUE, "fixed-value") \
  CHECK(INSTANCE, "instance") \
  CHECK(EXISTENCE, "existence") \
  CHECK(PREEMPTION, "pre-emption") \
  CHECK(ABANDONED, "abandoned") \
  CHECK(OVERTAKEN, "overtaken") \
  CHECK(ABSENT_MEANWHILE, "absent-meanwhile") \
  CHECK(UNMADE, "unmade") \
  /* What a provider offers */ \
  CHECK(IDLE, "idle") \
  CHECK(OFFERED, "offered") \
  CHECK(WHOLE_OFFER, "whole-offer") \
  CHECK(ONE_COMPONENT, "one-component") \
  CHECK(PRIORITY, "priority") \
  CHECK(SELECTIVE, "selective") \
  CHECK(LAST_OFFER, "last-offer") \
  CHECK(DISABLED, "disabled") \
  CHECK(WITHDRAWN, "withdrawn") \
  CHECK(FED_BACK_WITHDRAWN, "fed-back-withdrawn") \
  CHECK(COMES_TO_END, "comes-to-end") \
  CHECK(EPILOGUE, "epilogue") \
  /* What a response consumes */ \
  CHECK(DEPENDENCY, "dependency") \
  CHECK(INTERLEAVED, "interleaved") \
  CHECK(OVERLAP, "overlap") \
  CHECK(PROLOGUE, "prologue") \
  CHECK(PURE_CLIENT, "pure-client") \
  CHECK(CLAUSE_CLIENT, "clause-client") \
  CHECK(FED_BACK_OVERLAP, "fed-back-overlap") \
  CHECK(FED_BACK_IDLE, "fed-back-idle") \
  CHECK(LENT_PORTS, "lent-ports") \
  CHECK(CLAUSES_SHARE_PORT, "clauses-share-port")
// clang-format on

typedef enum {
#define HS_CHECK_CONSTANT(constant, row) HS_CHECK_##constant,
  HS_PROOF_CHECKS(HS_CHECK_CONSTANT)
#undef HS_CHECK_CONSTANT
      HS_N_CHECKS
} HsProofCheck;

gboolean hs_check_is_on(HsProofCheck check);
