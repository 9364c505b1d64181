/* What a traced program tells its debugger: a record a line, with tabs between its fields. */
#include "compiler-core/runtime/debug/debug.h"
#include "compiler-core/runtime/devices/device.h"

#include <stdlib.h>
#include <string.h>

enum { FULL = 1 << 15, CONTROL_PICTURES = 0x2400, DELETE = 0x7F, DELETE_PICTURE = 0x2421 };

/* Numbers for the addresses of a program's constants, from 1, in an open hash table. */
typedef struct {
  struct Slot {
    const void *key;
    size_t number;
  } * slots;
  size_t count, capacity;
} Numbering;

static int debugger = -1;
static RtBytes pending; /* Whole records. */
static RtBytes record;  /* The one that is being made. Definitions overtake it. */
static uint64_t records;
static Numbering places, services;

void rt_record_open(int descriptor) {
  debugger = descriptor;
}

bool rt_record_flush(void) {
  if (debugger >= 0 && rt_write_all(debugger, pending.items, pending.count) != 0)
    debugger = -1;
  pending.count = 0;
  return debugger >= 0;
}

uint64_t rt_record_count(void) {
  return records;
}

static void add_field(RtBytes *line, const char *text, size_t length) {
  rt_bytes_add(line, "\t", 1);
  size_t plain = 0;
  for (size_t i = 0; i < length; i++) {
    if (text[i] != '\\' && text[i] != '\t' && text[i] != '\n')
      continue;
    rt_bytes_add(line, text + plain, i - plain);
    rt_bytes_add(line, text[i] == '\\' ? "\\\\" : text[i] == '\t' ? "\\t" : "\\n", 2);
    plain = i + 1;
  }
  if (plain < length)
    rt_bytes_add(line, text + plain, length - plain);
}

void rt_record_begin(const char *word) {
  record.count = 0;
  rt_bytes_add_text(&record, word);
}

void rt_record_number(uint64_t number) {
  rt_bytes_add(&record, "\t", 1);
  rt_bytes_add_value(&record, &rt_type_natural, number, false, SIZE_MAX);
}

void rt_record_text(const char *text) {
  add_field(&record, text, strlen(text));
}

void rt_record_bytes(const RtBytes *bytes) {
  add_field(&record, bytes->items, bytes->count);
}

/* A control character that has no escape is shown by its picture. */
void rt_record_value(const RtType *type, RtWord value, size_t limit) {
  static RtBytes written, shown;
  written.count = shown.count = 0;
  if (type)
    rt_bytes_add_value(&written, type, value, true, limit);
  for (size_t i = 0; i < written.count; i++) {
    unsigned char byte = written.items[i];
    if (byte < ' ' || byte == DELETE)
      rt_bytes_add_character(&shown, byte == DELETE ? DELETE_PICTURE : CONTROL_PICTURES + byte);
    else
      RT_PUSH(shown, (char)byte);
  }
  rt_record_bytes(&shown);
}

void rt_record_end(void) {
  records++;
  rt_bytes_add(&pending, record.items, record.count);
  rt_bytes_add(&pending, "\n", 1);
  if (pending.count >= FULL)
    rt_record_flush();
}

static struct Slot *slot_for(const Numbering *numbering, const void *key) {
  size_t at = (uintptr_t)key * UINT64_C(0x9E3779B97F4A7C15) >> 32;
  while (numbering->slots[at &= numbering->capacity - 1].key && numbering->slots[at].key != key)
    at++;
  return &numbering->slots[at];
}

static void grow(Numbering *numbering) {
  Numbering old = *numbering;
  numbering->capacity = old.capacity ? old.capacity * 2 : 16;
  numbering->slots = rt_zeroed(numbering->capacity * sizeof *numbering->slots);
  for (size_t i = 0; i < old.capacity; i++) {
    if (old.slots[i].key)
      *slot_for(numbering, old.slots[i].key) = old.slots[i];
  }
  rt_free(old.slots);
}

/* Returns whether the key is new. */
static bool find_number(Numbering *numbering, const void *key, size_t *number) {
  if (numbering->count * 2 >= numbering->capacity)
    grow(numbering);
  struct Slot *slot = slot_for(numbering, key);
  bool is_new = !slot->key;
  if (is_new)
    *slot = (struct Slot){key, ++numbering->count};
  *number = slot->number;
  return is_new;
}

void rt_record_place(const RtPlace *place) {
  size_t number = 0;
  if (place && place->file && find_number(&places, place, &number)) {
    rt_bytes_add_text(&pending, "place");
    add_field(&pending, place->file, strlen(place->file));
    rt_bytes_print(&pending, "\t%u\t%u\n", place->line, place->column);
  }
  rt_record_number(number);
}

size_t rt_record_service_number(const RtServices *family) {
  size_t number = 0;
  if (family && find_number(&services, family->info, &number)) {
    rt_bytes_add_text(&pending, "service");
    add_field(&pending, family->info->name, strlen(family->info->name));
    add_field(&pending, family->network, strlen(family->network));
    rt_bytes_add(&pending, "\n", 1);
  }
  return number;
}

void rt_record_service(const RtServices *family) {
  rt_record_number(rt_record_service_number(family));
}
