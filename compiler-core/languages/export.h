/* The functions that a file offers to other languages, in terms that belong to none. */
#pragma once

#include "compiler-core/backend/ir/ir.h"

typedef enum {
  HS_DATA_BOOLEAN,
  HS_DATA_CHARACTER,
  HS_DATA_WHOLE, /* A whole number. */
  HS_DATA_REAL,
  HS_DATA_STRING,
  HS_DATA_ARRAY,
  HS_DATA_RECORD,
  HS_DATA_OPAQUE,  /* Only its own language can make it or look into it. */
  HS_DATA_UNKNOWN, /* It is known only once the function runs. */
} HsDataKind;

typedef struct HsDataType {
  HsDataKind kind;
  const char *name;                 /* As its own language writes it, for messages. */
  HsIrInterval range;               /* Of a Boolean, a character or a whole number. */
  guint bits;                       /* Of a real: 32 or 64. */
  const struct HsDataType *element; /* Of an array. */
  gboolean any_length;              /* Of an array: each value has a length of its own. */
  guint64 length;                   /* Of any other array. */
  HsList fields;                    /* Of a record: HsParameter. */
} HsDataType;

typedef struct {
  const char *name;
  const HsDataType *type;
} HsParameter;

typedef struct {
  const char *name;
  HsSpan place;             /* Its name, where it is defined. */
  HsList parameters;        /* HsParameter */
  const HsDataType *result; /* Several results are a record. */
  gconstpointer definition; /* The language's own, by which `lower` knows it. */
} HsExport;
