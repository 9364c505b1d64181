/* Strings and values as UTF-8. */
#pragma once

#include "compiler-core/runtime/base.h"

typedef RT_VECTOR(char) RtBytes;

void rt_bytes_add(RtBytes *bytes, const char *text, size_t length);
void rt_bytes_add_text(RtBytes *bytes, const char *text);
void rt_bytes_print(RtBytes *bytes, const char *format, ...)
    __attribute__((format(printf, 2, 3), nonnull(2)));
void rt_bytes_add_character(RtBytes *bytes, unsigned character);
void rt_bytes_add_string(RtBytes *bytes, RtWord string, RtWord first, RtWord count);
/* Adds a value as `text` gives it, or with `quoted` as it is written in a program. It stops with an
 * ellipsis once it has added about `limit` bytes. */
void rt_bytes_add_value(RtBytes *bytes, const RtType *type, RtWord value, bool quoted,
                        size_t limit);

bool rt_is_utf8(const char *text, size_t length);
/* Each byte that is not part of a UTF-8 character becomes U+FFFD. */
RtWord rt_string_from_utf8(RtWorker *w, const char *text, size_t length);
