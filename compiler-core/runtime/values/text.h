/* Strings and values as UTF-8. */
#pragma once

#include "compiler-core/runtime/base.h"

typedef HS_VECTOR(char) HsBytes;

void hs_bytes_add(HsBytes *bytes, const char *text, size_t length);
void hs_bytes_add_text(HsBytes *bytes, const char *text);
void hs_bytes_print(HsBytes *bytes, const char *format, ...)
    __attribute__((format(printf, 2, 3), nonnull(2)));
void hs_bytes_add_character(HsBytes *bytes, unsigned character);
void hs_bytes_add_string(HsBytes *bytes, HsWord string, HsWord first, HsWord count);
/* Adds a value as `text` gives it, or with `quoted` as it is written in a program. It stops with an
 * ellipsis once it has added about `limit` bytes. */
void hs_bytes_add_value(HsBytes *bytes, const HsType *type, HsWord value, bool quoted,
                        size_t limit);

/* Each byte that is not part of a UTF-8 character becomes U+FFFD. */
HsWord hs_string_from_utf8(HsWorker *w, const char *text, size_t length);
