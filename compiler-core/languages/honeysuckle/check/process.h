/* Checking commands, communications and constructions: process.c, command.c, communication.c,
 * message.c and clause.c. */
#pragma once

#include "compiler-core/languages/honeysuckle/check/checker.h"

void hs_check_process(HsChecker *checker, HsProcess *process);
HsCheckedProcess *hs_annotate(HsChecker *checker, HsProcess *process);
void hs_check_command(HsChecker *checker, HsProcess *process);
/* The object that a command changes, or NULL after an error. */
HsSymbol *hs_check_object(HsChecker *checker, HsName *name);
/* Sets `symbol`, and returns the place. */
HsTerm *hs_check_target(HsChecker *checker, HsProcess *process, HsExpr *target);
HsTerm *hs_check_timing(HsChecker *checker, HsTiming *timing, HsSymbol **mark);
void hs_check_communication(HsChecker *checker, HsProcess *process);
void hs_check_message(HsChecker *checker, HsProcess *process);
/* The HsMessages of a service, with those of the services that it refers to. */
HsList hs_service_messages(HsChecker *checker, HsSymbol *service);
void hs_check_construction(HsChecker *checker, HsProcess *process);
void hs_check_disable(HsChecker *checker, HsProcess *process);
