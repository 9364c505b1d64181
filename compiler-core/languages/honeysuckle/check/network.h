/* Checking interfaces and networks, and finding the port that a process means: network.c and
 * port.c. */
#pragma once

#include "compiler-core/languages/honeysuckle/check/checker.h"

void hs_declare_interface(HsChecker *checker, HsComposition *composition);
void hs_check_network(HsChecker *checker, HsComposition *composition);
/* Resolves a name in a network, or in a reference's second list, and adds its indices to a list. */
void hs_check_service_name(HsChecker *checker, HsServiceName *name, HsList *numbers);
/* What `name` means in the network of this scope: a service, an alias or a port; or NULL. */
HsSymbol *hs_network_service(const HsChecker *checker, const HsScope *scope, const char *name);
HsPort *hs_port_new(HsChecker *checker, HsRole role, const char *name, HsSpan span,
                    HsSymbol *service);
void hs_scope_add_port(HsChecker *checker, HsScope *scope, HsPort *port);
/* NULL after an error. */
HsPort *hs_port_for_communication(HsChecker *checker, HsProcess *communication, gboolean is_event);
/* The port of the present context that `inner` continues; `name` may be NULL. */
HsPort *hs_port_for_port(HsChecker *checker, const HsPort *inner, HsName *name, HsSpan span);
void hs_check_feedback(HsChecker *checker, const HsProcess *when);
