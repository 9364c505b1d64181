/* The operations of the IR, as HS_IR_OPERATION(name, operands, result, takes, traits).
 *
 * `operands` has a letter for each operand, and `result` one for the result, if there is one:
 *
 *   u  unsigned    w  unsigned or signed    c  a whole constant                   R  a routine
 *   s  signed      n  whole or real         =  of the type of operand 0           S  a shape
 *   f  real        p  a pointer             k  a constant of that type            V  a service
 *   r  reference   v  any value             *  any number of the letter before    ?  any, or none
 *
 * `takes` has a bit for each operand whose reference the operation takes over; its last bit stands
 * for all later operands too. Each comment names the operands. An instruction with a `fault` raises
 * it if it fails. */

/* Scalars. Arithmetic is on two operands of one type; with no `fault`, whole numbers wrap. */
HS_IR_OPERATION(COPY, "v", "=", 1, HS_IR_PURE)
/* value, constant: their sum in the type of the result */
HS_IR_OPERATION(OFFSET, "wc", "w", 0, HS_IR_PURE)
HS_IR_OPERATION(ADD, "n=", "=", 0, HS_IR_PURE | HS_IR_MAY_FAULT)
HS_IR_OPERATION(SUBTRACT, "n=", "=", 0, HS_IR_PURE | HS_IR_MAY_FAULT)
HS_IR_OPERATION(MULTIPLY, "n=", "=", 0, HS_IR_PURE | HS_IR_MAY_FAULT)
/* The divisor is not zero, here or in REMAINDER. */
HS_IR_OPERATION(DIVIDE, "n=", "=", 0, HS_IR_PURE | HS_IR_MAY_FAULT)
HS_IR_OPERATION(REMAINDER, "n=", "=", 0, HS_IR_PURE)
/* A whole exponent is not negative. */
HS_IR_OPERATION(POWER, "n=", "=", 0, HS_IR_PURE | HS_IR_MAY_FAULT)
HS_IR_OPERATION(FLOAT, "w", "f", 0, HS_IR_PURE)
HS_IR_OPERATION(SINGLE, "f", "f", 0, HS_IR_PURE) /* real: rounded to 32 bits */
/* real: fails outside the type of the result */
HS_IR_OPERATION(TRUNCATE, "f", "w", 0, HS_IR_HAS_FAULT)
HS_IR_OPERATION(FINITE, "f", "", 0, HS_IR_HAS_FAULT)  /* real: fails if it is infinite */
HS_IR_OPERATION(NUMERIC, "f", "", 0, HS_IR_HAS_FAULT) /* real: fails if it is not a number */
/* value, low constant, high constant: fails outside */
HS_IR_OPERATION(REQUIRE, "wkk", "", 0, HS_IR_MAY_FAULT)
/* value, low constant, high constant: fails inside */
HS_IR_OPERATION(FORBID, "nkk", "", 0, HS_IR_MAY_FAULT)
/* position, limit: fails unless position < limit */
HS_IR_OPERATION(BELOW, "uu", "", 0, HS_IR_MAY_FAULT)
HS_IR_OPERATION(PRESENT, "v", "", 0, HS_IR_HAS_FAULT) /* reference or flag: fails if it is 0 */

/* Blocks and strings. Positions count from 0, and have been checked. */
HS_IR_OPERATION(BLOCK, "ccv*", "r", 0xFC, 0) /* tag, how many words are references, each word */
HS_IR_OPERATION(FILL, "uv", "r", 0, 0)       /* length, element */
HS_IR_OPERATION(ELEMENT, "ru", "v", 0, HS_IR_PURE) /* block, position */
HS_IR_OPERATION(TAG, "r", "u", 0, HS_IR_PURE)
HS_IR_OPERATION(LENGTH, "r", "u", 0, HS_IR_PURE)
/* block: an equal one that nothing else can see */
HS_IR_OPERATION(UNIQUE, "r", "r", 1, HS_IR_UPDATES)
/* These three have a unique block and a position. */
HS_IR_OPERATION(OPEN, "ru", "r", 0, 0)         /* Makes the block there unique too, and lends it. */
HS_IR_OPERATION(TAKE, "ru", "r", 0, 0)         /* Moves the reference out. */
HS_IR_OPERATION(STORE, "ruv", "", 4, 0)        /* block, position, value */
HS_IR_OPERATION(ARRAY_SLICE, "ruu", "r", 0, 0) /* array, position, count */
HS_IR_OPERATION(ARRAY_REPLACE, "rur", "r", 1, HS_IR_UPDATES)  /* array, position, elements */
HS_IR_OPERATION(CHARACTER, "ru", "u", 0, HS_IR_PURE)          /* string, position */
HS_IR_OPERATION(STRING_SLICE, "ruu", "r", 0, 0)               /* string, position, count */
HS_IR_OPERATION(STRING_REPLACE, "rur", "r", 1, HS_IR_UPDATES) /* string, position, characters */
HS_IR_OPERATION(STRING_SET, "ruu", "r", 1, HS_IR_UPDATES)     /* string, position, character */
HS_IR_OPERATION(STRING_JOIN, "rr", "r", 1, HS_IR_UPDATES)     /* string, string */
HS_IR_OPERATION(STRING_APPEND, "ru", "r", 1, HS_IR_UPDATES)   /* string, character */
HS_IR_OPERATION(STRING_COMPARE, "rr", "s", 0, HS_IR_PURE) /* string, string: below, at or above 0 */
HS_IR_OPERATION(SAME, "Srr", "u", 0, HS_IR_PURE)          /* shape, value, value */
HS_IR_OPERATION(TEXT, "Sv", "r", 0, 0)                    /* shape, value */
HS_IR_OPERATION(NUMBER, "r", "s", 0, HS_IR_HAS_FAULT)     /* string */
HS_IR_OPERATION(RELEASE, "r", "", 0, 0)                   /* Derived. */

/* Control. */
/* routine, each argument; a borrowed parameter takes nothing */
HS_IR_OPERATION(CALL, "Rv*", "?", 0xFE, 0)
HS_IR_OPERATION(POLL, "", "", 0, 0) /* A loop goes round: give way if something else has to run. */
HS_IR_OPERATION(TRACE, "", "", 0, 0)
HS_IR_OPERATION(JUMP, "", "", 0, 0)
HS_IR_OPERATION(BRANCH, "v=", "", 0, 0) /* Two scalars of one type. */
HS_IR_OPERATION(RETURN, "v*", "", 1, 0) /* The result, if the routine has one. */
HS_IR_OPERATION(FAULT, "", "", 0, HS_IR_HAS_FAULT)

/* Communication and time. runtime/abi/ describes the functions of the same names. */
HS_IR_OPERATION(SEND, "puv", "", 4, HS_IR_PROCESS | HS_IR_WAITS)    /* port, how, value */
HS_IR_OPERATION(RECEIVE, "pu", "?", 0, HS_IR_PROCESS | HS_IR_WAITS) /* port, how */
HS_IR_OPERATION(LEAVE, "p", "", 0, HS_IR_PROCESS)                   /* port */
HS_IR_OPERATION(STARTING, "p", "u", 0, HS_IR_PROCESS)               /* port */
HS_IR_OPERATION(DEVICE, "c", "p", 0, HS_IR_PURE)   /* row of runtime/devices/table.h: its port */
HS_IR_OPERATION(PORT_AT, "pu", "p", 0, HS_IR_PURE) /* port, position */
HS_IR_OPERATION(NOW, "", "u", 0, 0)
HS_IR_OPERATION(DEADLINE, "uu", "u", 0, HS_IR_PURE)             /* time, delay */
HS_IR_OPERATION(SLEEP, "u", "", 0, HS_IR_PROCESS | HS_IR_WAITS) /* deadline */
HS_IR_OPERATION(STOP, "", "", 0, HS_IR_PROCESS | HS_IR_WAITS)
HS_IR_OPERATION(READY, "pu", "u", 0, HS_IR_PROCESS)      /* port, how */
HS_IR_OPERATION(AFTER, "u", "u", 0, HS_IR_PROCESS)       /* deadline */
HS_IR_OPERATION(BEFORE, "u", "u", 0, HS_IR_PROCESS)      /* deadline */
HS_IR_OPERATION(LEFT, "p", "u", 0, HS_IR_PROCESS)        /* port */
HS_IR_OPERATION(ACCEPT_LEAVE, "p", "", 0, HS_IR_PROCESS) /* port */
HS_IR_OPERATION(CHOSEN, "", "", 0, HS_IR_PROCESS)
HS_IR_OPERATION(AWAIT, "", "", 0, HS_IR_PROCESS | HS_IR_WAITS)

/* Components. */
HS_IR_OPERATION(PARALLEL, "", "", 0, HS_IR_PROCESS)
HS_IR_OPERATION(SERVICES, "Vup", "p", 0, HS_IR_PROCESS) /* service, count, outer port */
/* service, instance, count: a fatal fault of values, unless the instance is below the count */
HS_IR_OPERATION(HAS_INSTANCE, "Vuu", "", 0, HS_IR_PROCESS)
HS_IR_OPERATION(COMPONENT, "R", "p", 0, HS_IR_PROCESS)      /* routine: a frame */
HS_IR_OPERATION(ARGUMENTS, "pRv*", "", 0xFC, HS_IR_PROCESS) /* frame, routine, each argument */
HS_IR_OPERATION(ATTACH, "ppuc", "p", 0, HS_IR_PROCESS)      /* frame, services, instance, role */
/* frame, services, first, width, stride, role */
HS_IR_OPERATION(ATTACH_ARRAY, "ppuuuc", "p", 0, HS_IR_PROCESS)
HS_IR_OPERATION(SYNCHRONIZE, "pp", "", 0, HS_IR_PROCESS) /* port, another port or 0 */
HS_IR_OPERATION(START, "", "", 0, HS_IR_PROCESS | HS_IR_WAITS)

/* Alternation. Each kind of clause gives a frame. */
HS_IR_OPERATION(WHEN, "", "", 0, HS_IR_PROCESS)
HS_IR_OPERATION(CLAUSE, "Rupu", "p", 0, HS_IR_PROCESS)       /* routine, name, port, how */
HS_IR_OPERATION(CLAUSE_AFTER, "RuR", "p", 0, HS_IR_PROCESS)  /* routine, name, delay routine */
HS_IR_OPERATION(CLAUSE_BEFORE, "RuR", "p", 0, HS_IR_PROCESS) /* routine, name, delay routine */
HS_IR_OPERATION(CLAUSE_QUIET, "Ru", "p", 0, HS_IR_PROCESS)   /* routine, name */
HS_IR_OPERATION(CLAUSE_JOINS, "", "", 0, HS_IR_PROCESS)
/* service, address of provider's port, width */
HS_IR_OPERATION(FEED_BACK, "Vpu", "p", 0, HS_IR_PROCESS)
HS_IR_OPERATION(ALTERNATE, "", "", 0, HS_IR_PROCESS | HS_IR_WAITS)
HS_IR_OPERATION(DISABLE, "u", "", 0, HS_IR_PROCESS) /* name */
HS_IR_OPERATION(TERMINATE, "", "", 0, HS_IR_PROCESS)
