/* The operations of the IR, as HS_IR_OPERATION(name, takes, traits). `takes` has a bit for each
 * operand whose reference the operation takes over; its last bit stands for all later operands too.
 * Each comment lists the operands. An instruction with a `fault` raises it if it fails. */

/* Scalars. Arithmetic is on two operands of one type; with no `fault`, whole numbers wrap. */
HS_IR_OPERATION(COPY, 1, HS_IR_PURE)
HS_IR_OPERATION(OFFSET, 0, HS_IR_PURE) /* value, constant: their sum in the type of the result */
HS_IR_OPERATION(ADD, 0, HS_IR_PURE)
HS_IR_OPERATION(SUBTRACT, 0, HS_IR_PURE)
HS_IR_OPERATION(MULTIPLY, 0, HS_IR_PURE)
HS_IR_OPERATION(DIVIDE, 0, HS_IR_PURE) /* The divisor is not zero, here or in REMAINDER. */
HS_IR_OPERATION(REMAINDER, 0, HS_IR_PURE)
HS_IR_OPERATION(POWER, 0, HS_IR_PURE) /* A whole exponent is not negative. */
HS_IR_OPERATION(FLOAT, 0, HS_IR_PURE)
HS_IR_OPERATION(SINGLE, 0, HS_IR_PURE) /* real: rounded to 32 bits */
HS_IR_OPERATION(TRUNCATE, 0, 0)        /* real: fails outside the type of the result */
HS_IR_OPERATION(FINITE, 0, 0)          /* real: fails if it is infinite */
HS_IR_OPERATION(NUMERIC, 0, 0)         /* real: fails if it is not a number */
HS_IR_OPERATION(REQUIRE, 0, 0)         /* value, low constant, high constant: fails outside */
HS_IR_OPERATION(FORBID, 0, 0)          /* value, low constant, high constant: fails inside */
HS_IR_OPERATION(BELOW, 0, 0)           /* position, limit: fails unless position < limit */

/* Blocks and strings. Positions count from 0, and have been checked. */
HS_IR_OPERATION(BLOCK, 0xFC, 0)         /* tag, how many words are references, each word */
HS_IR_OPERATION(FILL, 0, 0)             /* length, element */
HS_IR_OPERATION(ELEMENT, 0, HS_IR_PURE) /* block, position */
HS_IR_OPERATION(TAG, 0, HS_IR_PURE)
HS_IR_OPERATION(LENGTH, 0, HS_IR_PURE)
HS_IR_OPERATION(UNIQUE, 1, HS_IR_UPDATES) /* block: an equal one that nothing else can see */
/* These three have a unique block and a position. */
HS_IR_OPERATION(OPEN, 0, 0)        /* Makes the block there unique too, and lends it. */
HS_IR_OPERATION(TAKE, 0, 0)        /* Moves the reference out. */
HS_IR_OPERATION(STORE, 4, 0)       /* block, position, value */
HS_IR_OPERATION(ARRAY_SLICE, 0, 0) /* array, position, count */
HS_IR_OPERATION(ARRAY_REPLACE, 1, HS_IR_UPDATES)  /* array, position, elements */
HS_IR_OPERATION(CHARACTER, 0, HS_IR_PURE)         /* string, position */
HS_IR_OPERATION(STRING_SLICE, 0, 0)               /* string, position, count */
HS_IR_OPERATION(STRING_REPLACE, 1, HS_IR_UPDATES) /* string, position, characters */
HS_IR_OPERATION(STRING_SET, 1, HS_IR_UPDATES)     /* string, position, character */
HS_IR_OPERATION(STRING_JOIN, 1, HS_IR_UPDATES)    /* string, string */
HS_IR_OPERATION(STRING_APPEND, 1, HS_IR_UPDATES)  /* string, character */
HS_IR_OPERATION(STRING_COMPARE, 0, HS_IR_PURE)    /* string, string: below, at or above 0 */
HS_IR_OPERATION(SAME, 0, HS_IR_PURE)              /* shape, value, value */
HS_IR_OPERATION(TEXT, 0, 0)                       /* shape, value */
HS_IR_OPERATION(NUMBER, 0, 0)                     /* string */
HS_IR_OPERATION(RELEASE, 0, 0)                    /* Derived. */

/* Control. */
HS_IR_OPERATION(CALL, 0xFE, 0) /* routine, each argument; a borrowed parameter takes nothing */
HS_IR_OPERATION(POLL, 0, 0)    /* A loop goes round: give way if something else has to run. */
HS_IR_OPERATION(TRACE, 0, 0)
HS_IR_OPERATION(JUMP, 0, 0)
HS_IR_OPERATION(BRANCH, 0, 0) /* Two scalars of one type. */
HS_IR_OPERATION(RETURN, 1, 0) /* The result, if the routine has one. */
HS_IR_OPERATION(FAULT, 0, 0)

/* Communication and time. runtime/abi.h describes the functions of the same names. */
HS_IR_OPERATION(SEND, 4, HS_IR_PROCESS | HS_IR_WAITS)    /* port, how, value */
HS_IR_OPERATION(RECEIVE, 0, HS_IR_PROCESS | HS_IR_WAITS) /* port, how */
HS_IR_OPERATION(LEAVE, 0, HS_IR_PROCESS)                 /* port */
HS_IR_OPERATION(STARTING, 0, HS_IR_PROCESS)              /* port */
HS_IR_OPERATION(DEVICE, 0, HS_IR_PURE)  /* row of runtime/devices/table.h: its port */
HS_IR_OPERATION(PORT_AT, 0, HS_IR_PURE) /* port, position */
HS_IR_OPERATION(NOW, 0, 0)
HS_IR_OPERATION(DEADLINE, 0, HS_IR_PURE)               /* time, delay */
HS_IR_OPERATION(SLEEP, 0, HS_IR_PROCESS | HS_IR_WAITS) /* deadline */
HS_IR_OPERATION(STOP, 0, HS_IR_PROCESS | HS_IR_WAITS)
HS_IR_OPERATION(READY, 0, HS_IR_PROCESS)        /* port, how */
HS_IR_OPERATION(AFTER, 0, HS_IR_PROCESS)        /* deadline */
HS_IR_OPERATION(LEFT, 0, HS_IR_PROCESS)         /* port */
HS_IR_OPERATION(ACCEPT_LEAVE, 0, HS_IR_PROCESS) /* port */
HS_IR_OPERATION(CHOSEN, 0, HS_IR_PROCESS)
HS_IR_OPERATION(AWAIT, 0, HS_IR_PROCESS | HS_IR_WAITS)

/* Components. */
HS_IR_OPERATION(PARALLEL, 0, HS_IR_PROCESS)
HS_IR_OPERATION(SERVICES, 0, HS_IR_PROCESS)     /* service, count, outer port */
HS_IR_OPERATION(COMPONENT, 0, HS_IR_PROCESS)    /* routine: a frame */
HS_IR_OPERATION(ARGUMENTS, 0xFC, HS_IR_PROCESS) /* frame, routine, each argument */
HS_IR_OPERATION(ATTACH, 0, HS_IR_PROCESS)       /* frame, services, instance, role */
HS_IR_OPERATION(ATTACH_ARRAY, 0, HS_IR_PROCESS) /* frame, services, first, width, role */
HS_IR_OPERATION(SYNCHRONIZE, 0, HS_IR_PROCESS)  /* port, another port or 0 */
HS_IR_OPERATION(START, 0, HS_IR_PROCESS | HS_IR_WAITS)

/* Alternation. Each kind of clause gives a frame. */
HS_IR_OPERATION(WHEN, 0, HS_IR_PROCESS)
HS_IR_OPERATION(CLAUSE, 0, HS_IR_PROCESS)        /* routine, name, port, how */
HS_IR_OPERATION(CLAUSE_AFTER, 0, HS_IR_PROCESS)  /* routine, name, delay routine */
HS_IR_OPERATION(CLAUSE_BEFORE, 0, HS_IR_PROCESS) /* routine, name, delay routine */
HS_IR_OPERATION(CLAUSE_QUIET, 0, HS_IR_PROCESS)  /* routine, name */
HS_IR_OPERATION(CLAUSE_JOINS, 0, HS_IR_PROCESS)
HS_IR_OPERATION(FEED_BACK, 0, HS_IR_PROCESS) /* service, address of provider's port, width */
HS_IR_OPERATION(ALTERNATE, 0, HS_IR_PROCESS | HS_IR_WAITS)
HS_IR_OPERATION(DISABLE, 0, HS_IR_PROCESS) /* name */
HS_IR_OPERATION(TERMINATE, 0, HS_IR_PROCESS)
