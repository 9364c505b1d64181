/* How the rest of the run time reaches the devices that table.h lists.
 *
 * Each device has one port, which all its clients use, and a driver: the functions that stand in
 * for a provider. A device whose client may have to wait keeps that client in a queue of its own.
 * The main thread then polls the device's descriptor, and a worker delivers what has been read. */
#pragma once

#include "compiler-core/runtime/devices/table.h"
#include "compiler-core/runtime/services/service.h"
#include "compiler-core/runtime/values/text.h"

/* `watch` is required. Any other function is null if the device has no use for it. */
typedef struct {
  const RtType *type; /* Of its values, in a trace; if null, the client's command gives the type. */

  /* A client sends `word`, and gives up its reference. */
  void (*send)(RtThread *t, RtWord word);
  /* Sets `client->word` and returns true; or else returns false, and wakes the client later. */
  bool (*receive)(RtThread *t, RtProcess *client);
  /* As rt_watch() and rt_unwatch(). A ready guard's value is set aside by rt_reserve_value(). */
  RtReadiness (*watch)(RtThread *t, RtProcess *watcher, RtProcess *taker);
  void (*unwatch)(RtProcess *watcher);

  /* Whether a client is waiting. If one is, an idle program has not stalled. */
  bool (*is_awaited)(void);
  /* On the main thread: the descriptor to poll for input, or -1; and reading from it. */
  int (*descriptor)(void);
  void (*read)(void);
  /* On a worker: wakes the clients whose input has been read. */
  void (*deliver)(RtThread *t);
  /* Adds a sentence that says what the process `name` waits for. Needed with rt_set_awaiting(). */
  void (*describe_wait)(RtBytes *bytes, const char *name);

  /* Writes buffered output. It is called at each tick, and when the program is idle or paused. */
  void (*flush)(void);
  /* Writes what is left as the program ends, and lets no other thread write again. */
  void (*close)(void);
  /* Like `close`, but the calling thread may itself be in the middle of writing. */
  void (*abort)(void);
} RtDriver;

#define RT_DECLARE_DRIVER_(id, name, driver, traits) extern const RtDriver driver;
RT_DEVICES(RT_DECLARE_DRIVER_)

/* These three take a port whose role is RT_DEVICE. */
RtDeviceId rt_device_at(const RtPort *port);
const RtDriver *rt_driver_at(const RtPort *port);
/* Makes a communication with the device. Returns whether the client can go on. */
bool rt_device_offer(RtThread *t, RtProcess *client, RtPort *port, unsigned how);

const RtDriver *rt_driver(RtDeviceId device);
/* Whether a port, which may be null, is that of a device with RT_DEVICE_TAKES_FAULTS. */
bool rt_takes_faults(const RtPort *port);

/* For drivers: keeps a value for the receive that follows a ready guard. */
void rt_reserve_value(RtProcess *taker, RtWord word);
/* For drivers: records that a process has begun, or ceased, to wait for the device. */
void rt_set_awaiting(RtProcess *process, RtDeviceId device, bool awaiting);
bool rt_is_awaiting(const RtProcess *process, RtDeviceId device);

/* Each of these calls the function of that name in every driver that has it. */
bool rt_devices_are_awaited(void);
void rt_devices_deliver(RtThread *t);
void rt_devices_flush(void);
void rt_devices_close(void);
void rt_devices_abort(void);

/* Returns 0, or an errno. */
int rt_write_all(int descriptor, const char *bytes, size_t length);
/* Likewise. It reads to the end, but fails past `most` bytes. */
int rt_read_all(int descriptor, RtBytes *bytes, size_t most);

/* For a steered run: gives Keyboard all its input; and returns what it has handed out. */
void rt_keyboard_supply(RtBytes bytes);
const char *rt_keyboard_taken(size_t *length);
