/* Constant descriptions of a program's types, places, objects and services. The run time uses them
 * to compare and write values, to report faults, and to show a run to a debugger. */
#pragma once

#include "compiler-core/runtime/abi/worker.h"

/* ---- Types ---- */

typedef struct RtType RtType;

typedef enum {
  RT_SHAPE_NATURAL, /* Bytes and times too. */
  RT_SHAPE_INTEGER,
  RT_SHAPE_REAL,   /* The bits of a double. */
  RT_SHAPE_SINGLE, /* The same, but only as precise as a float. */
  RT_SHAPE_CHARACTER,
  RT_SHAPE_STRING,
  RT_SHAPE_ENUMERATION, /* The word indexes `variants`. Boolean is one. */
  RT_SHAPE_RECORD,      /* It has one variant. */
  RT_SHAPE_UNION,       /* RT_TAG_OF indexes `variants`. */
  RT_SHAPE_ARRAY,
} RtShape;

typedef struct {
  const RtType *type;
  unsigned slot; /* Its word in the block. */
} RtFieldInfo;

typedef struct {
  const char *name; /* Null for a citation, which has one field and is shown as that. */
  unsigned count;
  const RtFieldInfo *fields; /* In the order written. */
} RtVariantInfo;

struct RtType {
  RtShape shape;
  const RtVariantInfo *variants;
  const RtType *element;
};

extern const RtType rt_type_natural, rt_type_integer, rt_type_real, rt_type_single,
    rt_type_character, rt_type_string, rt_type_boolean;

RtWord rt_text(RtWorker *w, const RtType *type, RtWord value);
int rt_equal(const RtType *type, RtWord a, RtWord b);

/* ---- The source ---- */

typedef struct {
  const char *file;
  unsigned line, column;
  const RtType *type; /* Of what is communicated here, for tracing; else null. */
} RtPlace;

/* An object that a debugger shows. A reference that is 0 does not exist at present. */
typedef struct {
  const char *name;
  const RtType *type;
  unsigned offset;          /* In the frame. */
  unsigned char size;       /* In bytes; 0 for a whole word. */
  unsigned char by_address; /* The frame holds its address. */
} RtObjectInfo;

typedef struct {
  const char *name; /* In the network. */
  RtPlace place;    /* Where the network declares it. */
  /* As they are written, if only a run can tell them, and otherwise null: the number of instances,
   * and the number of providers of a distributed service. */
  const char *instances, *providers;
} RtServiceInfo;

/* Before each command, only in a program that is built for tracing. */
void rt_trace_line(RtWorker *w, const RtPlace *place);
