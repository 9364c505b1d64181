/* Reads a program's output as a terminal would: UTF-8 text, colours and a few controls. The bytes
 * may be cut anywhere. Sequences that mean nothing in a scrolling log are dropped. */
#pragma once

#include <glib.h>

#define HS_ANSI_DEFAULT (-1)

typedef enum {
  HS_ANSI_BOLD = 1 << 0,
  HS_ANSI_FAINT = 1 << 1,
  HS_ANSI_ITALIC = 1 << 2,
  HS_ANSI_UNDERLINE = 1 << 3,
  HS_ANSI_INVERSE = 1 << 4,
  HS_ANSI_STRIKE = 1 << 5,
} HsAnsiFlags;

/* A colour is one of the 256 of xterm, or HS_ANSI_DEFAULT. */
typedef struct {
  int foreground;
  int background;
  guint flags;
} HsAnsiStyle;

#define HS_ANSI_PLAIN ((HsAnsiStyle){HS_ANSI_DEFAULT, HS_ANSI_DEFAULT, 0})

typedef struct {
  /* `text` is valid UTF-8, and holds no control but tab and line feed. */
  void (*write)(const char *text, gsize length, HsAnsiStyle style, gpointer data);
  void (*erase_line)(gpointer data);
  void (*erase_all)(gpointer data);
} HsAnsiSink;

typedef struct HsAnsi HsAnsi;

/* `sink` and `data` must outlive the reader. */
HsAnsi *hs_ansi_new(const HsAnsiSink *sink, gpointer data);
void hs_ansi_free(HsAnsi *ansi);
void hs_ansi_feed(HsAnsi *ansi, const char *bytes, gsize length);

/* As 0xRRGGBB. The first sixteen are chosen to be legible on a light or a dark ground. */
guint32 hs_ansi_colour(int index, gboolean dark);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsAnsi, hs_ansi_free)
