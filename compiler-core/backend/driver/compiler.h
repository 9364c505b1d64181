/* The two C compilers, and the files that they work on. Private to this folder. */
#pragma once

#include "compiler-core/backend/driver/driver.h"

typedef struct {
  const char *bytes;
  gsize length;
} HsEmbedded;

extern const HsEmbedded hs_embedded_headers; /* runtime/abi/, then emit/prelude.h. */
extern const HsEmbedded hs_embedded_runtime; /* The run time, as one object file. */

/* A file with no name, which only this process can reach and which goes when it is closed. */
typedef struct {
  int descriptor; /* 0 if there is none: it is never one of the standard three. */
  char path[32];  /* Opens it again, in this process. */
} HsMemoryFile;

gboolean hs_memory_file_open(HsMemoryFile *file, const char *bytes, gsize length, GError **error);
void hs_memory_file_close(HsMemoryFile *file);

/* Each compiles `code`, links it with the object file `runtime`, and fills `executable`. */
gboolean hs_compile_with_tcc(const char *code, const HsMemoryFile *runtime,
                             const HsMemoryFile *executable, GError **error);
gboolean hs_compile_with_cc(const char *code, const HsMemoryFile *runtime,
                            const HsMemoryFile *executable, GCancellable *cancellable,
                            GError **error);

/* Sets a G_IO_ERROR from `errno`, and returns FALSE. */
gboolean hs_driver_fail_from_errno(GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(HsMemoryFile, hs_memory_file_close)
