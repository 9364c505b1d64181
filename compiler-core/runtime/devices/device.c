#include "compiler-core/runtime/devices/device.h"

#include "compiler-core/runtime/debug/debug.h"

#include <errno.h>
#include <poll.h>
#include <unistd.h>

#define DRIVER(id, name, driver, traits) &(driver),
#define TRAITS(id, name, driver, traits) traits,
#define PORT(id, name, driver, traits) {.role = RT_DEVICE},

static const RtDriver *const drivers[] = {RT_DEVICES(DRIVER)};
static const RtDeviceTraits traits[] = {RT_DEVICES(TRAITS)};
static RtPort ports[] = {RT_DEVICES(PORT)};

_Static_assert(RT_DEVICE_COUNT <= 32, "`awaited_devices` has a bit for each device");

RtPort *rt_device_port(unsigned device) {
  return &ports[device];
}

RtDeviceId rt_device_at(const RtPort *port) {
  return (RtDeviceId)(port - ports);
}

const RtDriver *rt_driver(RtDeviceId device) {
  return drivers[device];
}

const RtDriver *rt_driver_at(const RtPort *port) {
  return drivers[rt_device_at(port)];
}

bool rt_takes_faults(const RtPort *port) {
  return port && port->role == RT_DEVICE && traits[rt_device_at(port)] & RT_DEVICE_TAKES_FAULTS;
}

void rt_reserve_value(RtProcess *taker, RtWord word) {
  rt_choice(taker)->reserved_value = word;
  taker->choice->has_reserved_value = true;
}

static bool take_reserved_value(RtProcess *client) {
  if (!client->choice || !client->choice->has_reserved_value)
    return false;
  client->choice->has_reserved_value = false;
  client->word = client->choice->reserved_value;
  return true;
}

void rt_set_awaiting(RtProcess *process, RtDeviceId device, bool awaiting) {
  if (awaiting)
    rt_choice(process)->awaited_devices |= 1U << device;
  else
    rt_choice(process)->awaited_devices &= ~(1U << device);
}

bool rt_is_awaiting(const RtProcess *process, RtDeviceId device) {
  return process->choice && process->choice->awaited_devices & 1U << device;
}

bool rt_device_offer(RtThread *t, RtProcess *client, RtPort *port, unsigned how) {
  const RtDriver *driver = rt_driver_at(port);
  bool sends = how & RT_SENDS;
  if (!sends && !take_reserved_value(client) && !(driver->receive && driver->receive(t, client)))
    return false;
  if (rt.traced)
    rt_debug_device(client, port, sends);
  if (sends)
    driver->send(t, client->word);
  return true;
}

bool rt_devices_are_awaited(void) {
  for (size_t i = 0; i < RT_DEVICE_COUNT; i++) {
    if (drivers[i]->is_awaited && drivers[i]->is_awaited())
      return true;
  }
  return false;
}

void rt_devices_deliver(RtThread *t) {
  for (size_t i = 0; i < RT_DEVICE_COUNT; i++) {
    if (drivers[i]->deliver)
      drivers[i]->deliver(t);
  }
}

void rt_devices_flush(void) {
  for (size_t i = 0; i < RT_DEVICE_COUNT; i++) {
    if (drivers[i]->flush)
      drivers[i]->flush();
  }
}

void rt_devices_close(void) {
  for (size_t i = 0; i < RT_DEVICE_COUNT; i++) {
    if (drivers[i]->close)
      drivers[i]->close();
  }
}

void rt_devices_abort(void) {
  for (size_t i = 0; i < RT_DEVICE_COUNT; i++) {
    if (drivers[i]->abort)
      drivers[i]->abort();
  }
}

int rt_write_all(int descriptor, const char *bytes, size_t length) {
  while (length) {
    ssize_t written = write(descriptor, bytes, length);
    if (written >= 0) {
      bytes += written;
      length -= written;
    } else if (errno == EAGAIN) {
      poll(&(struct pollfd){descriptor, POLLOUT, 0}, 1, -1);
    } else if (errno != EINTR) {
      return errno;
    }
  }
  return 0;
}

int rt_read_all(int descriptor, RtBytes *bytes, size_t most) {
  char chunk[1 << 14];
  for (ssize_t length; (length = read(descriptor, chunk, sizeof chunk)) != 0;) {
    if (length > 0)
      rt_bytes_add(bytes, chunk, length);
    else if (errno != EINTR)
      return errno;
    if (bytes->count > most)
      return EFBIG;
  }
  return 0;
}
