/* The table of devices, which the compiler and the run time both read.
 *
 * A device is a service that the run time provides itself, such as Console. It needs no wiring, and
 * any number of processes may be its clients. To add one, add a row here, define its driver (see
 * device.h) in a file of its own, and declare its protocol in the language's library. */
#pragma once

/* What the compiler and its tools need to know of a device. */
typedef enum {
  RT_DEVICE_READS_INPUT = 1 << 0,   /* It reads standard input. */
  RT_DEVICE_WRITES_OUTPUT = 1 << 1, /* It writes standard output. */
  /* As the guard of a clause, it receives the faults of lower clauses, which are then abandoned. */
  RT_DEVICE_TAKES_FAULTS = 1 << 2,
  /* In a search of schedules (explore/), it touches nothing outside the program. */
  RT_DEVICE_SIMULATED = 1 << 3,
} RtDeviceTraits;

/* X(id, name of the service, driver, traits) */
#define RT_DEVICES(X)                                                                              \
  X(CONSOLE, "Console", rt_console_driver, RT_DEVICE_WRITES_OUTPUT | RT_DEVICE_SIMULATED)          \
  X(KEYBOARD, "Keyboard", rt_keyboard_driver, RT_DEVICE_READS_INPUT | RT_DEVICE_SIMULATED)         \
  X(WATCHMAN, "Watchman", rt_watchman_driver, RT_DEVICE_TAKES_FAULTS | RT_DEVICE_SIMULATED)

#define RT_DEVICE_ID_(id, name, driver, traits) RT_DEVICE_##id,
typedef enum { RT_DEVICES(RT_DEVICE_ID_) RT_DEVICE_COUNT } RtDeviceId;
