#include "app/window/ansi.h"

#define ESCAPE 0x1b
#define MAX_PARAMETERS 16
/* A text view lays a line out whole, so a longer one is broken. */
#define MAX_COLUMNS 2000

typedef enum { IN_TEXT, IN_ESCAPE, IN_CONTROL, IN_COMMAND } State;

struct HsAnsi {
  const HsAnsiSink *sink;
  gpointer data;
  State state;
  HsAnsiStyle style;
  GString *text;
  char partial[4]; /* a character of which only the first bytes have come */
  guint n_partial;
  int parameters[MAX_PARAMETERS];
  guint last_parameter;
  guint column;
  gboolean returned; /* the next character starts its line again */
};

HsAnsi *hs_ansi_new(const HsAnsiSink *sink, gpointer data) {
  HsAnsi *ansi = g_new(HsAnsi, 1);
  *ansi = (HsAnsi){.sink = sink, .data = data, .style = HS_ANSI_PLAIN, .text = g_string_new(NULL)};
  return ansi;
}

void hs_ansi_free(HsAnsi *ansi) {
  g_string_free(ansi->text, TRUE);
  g_free(ansi);
}

static void flush(HsAnsi *ansi) {
  if (ansi->text->len > 0)
    ansi->sink->write(ansi->text->str, ansi->text->len, ansi->style, ansi->data);
  g_string_truncate(ansi->text, 0);
}

static void end_line(HsAnsi *ansi) {
  g_string_append_c(ansi->text, '\n');
  ansi->column = 0;
  ansi->returned = FALSE;
}

static void erase_line(HsAnsi *ansi) {
  flush(ansi);
  ansi->sink->erase_line(ansi->data);
  ansi->column = 0;
  ansi->returned = FALSE;
}

static void put(HsAnsi *ansi, gunichar character) {
  if (ansi->returned)
    erase_line(ansi);
  if (ansi->column == MAX_COLUMNS)
    end_line(ansi);
  g_string_append_unichar(ansi->text, character);
  ansi->column++;
}

static int nearest_in_cube(const int *rgb) {
  int index = 0;
  for (int i = 0; i < 3; i++)
    index = index * 6 + (rgb[i] < 48 ? 0 : CLAMP((rgb[i] - 35) / 40, 1, 5));
  return 16 + index;
}

/* Reads "5;N" or "2;R;G;B", and returns how many parameters that was. */
static guint read_colour(const int *parameters, guint count, int *colour) {
  if (count >= 2 && parameters[0] == 5) {
    *colour = MIN(parameters[1], 255);
    return 2;
  }
  if (count >= 4 && parameters[0] == 2) {
    *colour = nearest_in_cube(parameters + 1);
    return 4;
  }
  return count;
}

static void set_attribute(HsAnsiStyle *style, int code) {
  static const guint flags[10] = {
      [1] = HS_ANSI_BOLD,      [2] = HS_ANSI_FAINT,   [3] = HS_ANSI_ITALIC,
      [4] = HS_ANSI_UNDERLINE, [7] = HS_ANSI_INVERSE, [9] = HS_ANSI_STRIKE,
  };
  int digit = code % 10;
  int colour = digit > 7 ? HS_ANSI_DEFAULT : code >= 90 ? digit + 8 : digit;
  switch (code / 10) {
  case 0:
    style->flags |= flags[digit];
    if (code == 0)
      *style = HS_ANSI_PLAIN;
    break;
  case 2:
    style->flags &= ~(flags[digit] | (digit == 2 ? HS_ANSI_BOLD : 0));
    break;
  case 3:
  case 9:
    style->foreground = colour;
    break;
  case 4:
  case 10:
    style->background = colour;
    break;
  default:
    break;
  }
}

static void set_style(HsAnsi *ansi) {
  flush(ansi);
  for (guint i = 0; i <= ansi->last_parameter; i++) {
    int code = ansi->parameters[i];
    if (code == 38 || code == 48)
      i += read_colour(ansi->parameters + i + 1, ansi->last_parameter - i,
                       code == 38 ? &ansi->style.foreground : &ansi->style.background);
    else
      set_attribute(&ansi->style, code);
  }
}

static void erase_all(HsAnsi *ansi) {
  g_string_truncate(ansi->text, 0);
  ansi->column = 0;
  ansi->sink->erase_all(ansi->data);
}

static void read_control(HsAnsi *ansi, guchar byte) {
  int *parameter = &ansi->parameters[ansi->last_parameter];
  if (g_ascii_isdigit(byte))
    *parameter = MIN(*parameter * 10 + (byte - '0'), 9999);
  else if ((byte == ';' || byte == ':') && ansi->last_parameter + 1 < MAX_PARAMETERS)
    ansi->parameters[++ansi->last_parameter] = 0;
  else if (byte == 'm')
    set_style(ansi);
  else if (byte == 'J' && ansi->parameters[0] >= 2)
    erase_all(ansi);
  else if (byte == 'K' && (ansi->parameters[0] > 0 || ansi->returned))
    erase_line(ansi);
  else if (byte == '\n')
    end_line(ansi);
  if (byte < ' ' || byte >= '@')
    ansi->state = IN_TEXT;
}

static void read_escape(HsAnsi *ansi, guchar byte) {
  gboolean intermediate = byte >= ' ' && byte < '0';
  if (!intermediate)
    ansi->state = byte == '[' ? IN_CONTROL : byte == ']' ? IN_COMMAND : IN_TEXT;
  ansi->last_parameter = 0;
  ansi->parameters[0] = 0;
  if (byte == 'c')
    erase_all(ansi);
}

static void read_multibyte(HsAnsi *ansi, guchar byte) {
  ansi->partial[ansi->n_partial++] = (char)byte;
  gunichar character = g_utf8_get_char_validated(ansi->partial, ansi->n_partial);
  if (character == (gunichar)-2 && ansi->n_partial < sizeof ansi->partial)
    return;
  ansi->n_partial = 0;
  put(ansi, g_unichar_validate(character) ? character : 0xfffd);
}

static void read_text(HsAnsi *ansi, guchar byte) {
  if (ansi->n_partial > 0 && (byte & 0xc0) != 0x80) {
    ansi->n_partial = 0;
    put(ansi, 0xfffd);
  }
  if (byte >= 0x80)
    read_multibyte(ansi, byte);
  else if (byte == ESCAPE)
    ansi->state = IN_ESCAPE;
  else if (byte == '\n')
    end_line(ansi);
  else if (byte == '\r')
    ansi->returned = TRUE;
  else if (byte == '\t' || g_ascii_isprint(byte))
    put(ansi, byte);
}

void hs_ansi_feed(HsAnsi *ansi, const char *bytes, gsize length) {
  for (gsize i = 0; i < length; i++) {
    guchar byte = bytes[i];
    if (ansi->state == IN_TEXT)
      read_text(ansi, byte);
    else if (ansi->state == IN_ESCAPE)
      read_escape(ansi, byte);
    else if (ansi->state == IN_CONTROL)
      read_control(ansi, byte);
    else if (byte == '\a' || byte == '\n' || byte == ESCAPE)
      ansi->state = byte == ESCAPE ? IN_ESCAPE : IN_TEXT;
  }
  flush(ansi);
}

guint32 hs_ansi_colour(int index, gboolean dark) {
  static const guint32 named[2][16] = {
      {0x241f31, 0xc01c28, 0x1b7a4e, 0x9c6e03, 0x1a5fb4, 0x813d9c, 0x0a7e8c, 0x9a9996, 0x5e5c64,
       0xe01b24, 0x26a269, 0xc88800, 0x3584e4, 0x9141ac, 0x1597a8, 0xc0bfbc},
      {0x5e5c64, 0xf66151, 0x57e389, 0xf6d32d, 0x62a0ea, 0xc061cb, 0x33c7de, 0xdeddda, 0x9a9996,
       0xff938c, 0x8ff0a4, 0xf9f06b, 0x99c1f1, 0xdc8add, 0x93ddc2, 0xffffff},
  };
  static const guint32 levels[] = {0, 95, 135, 175, 215, 255};
  if (index < 16)
    return named[dark != FALSE][index];
  if (index >= 232)
    return (8 + 10 * (index - 232)) * 0x010101;
  index -= 16;
  return levels[index / 36] << 16 | levels[index / 6 % 6] << 8 | levels[index % 6];
}
