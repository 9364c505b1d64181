#include "hvdl/scene/words.h"

#define FAMILY "Cantarell,DejaVu Sans,Sans"

/* Text is set at this size, and scaled. */
#define SET_SIZE 13.0
#define SMALLEST_SCALE 0.72

/* How far the baseline is below the middle of a line, as a multiple of the size. */
#define BASELINE 0.34

/* Pango's objects belong to one thread each. */
typedef struct {
  PangoLayout *layout;
  GHashTable *widths; /* From a character to its width in Pango's units, plus one. */
} Typesetter;

static void free_typesetter(gpointer data) {
  Typesetter *typesetter = data;
  g_object_unref(typesetter->layout);
  g_hash_table_unref(typesetter->widths);
  g_free(typesetter);
}

static PangoLayout *new_layout(void) {
  PangoContext *context = pango_font_map_create_context(pango_cairo_font_map_get_default());
  cairo_font_options_t *options = cairo_font_options_create();
  cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
  cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
  cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
  pango_cairo_context_set_font_options(context, options);
  cairo_font_options_destroy(options);
  pango_context_set_round_glyph_positions(context, FALSE);

  g_autoptr(PangoFontDescription) font = pango_font_description_from_string(FAMILY);
  pango_font_description_set_absolute_size(font, SET_SIZE * PANGO_SCALE);
  PangoLayout *layout = pango_layout_new(context);
  g_object_unref(context);
  pango_layout_set_font_description(layout, font);
  pango_layout_set_single_paragraph_mode(layout, TRUE);
  pango_layout_set_ellipsize(layout, PANGO_ELLIPSIZE_MIDDLE);
  return layout;
}

static Typesetter *own_typesetter(void) {
  static GPrivate key = G_PRIVATE_INIT(free_typesetter);
  Typesetter *typesetter = g_private_get(&key);
  if (typesetter == NULL) {
    typesetter = g_new(Typesetter, 1);
    *typesetter = (Typesetter){new_layout(), g_hash_table_new(NULL, NULL)};
    g_private_set(&key, typesetter);
  }
  return typesetter;
}

static int set_text(PangoLayout *layout, const char *text, int length, int room) {
  int width = 0;
  pango_layout_set_width(layout, room);
  pango_layout_set_text(layout, text, length);
  pango_layout_get_size(layout, &width, NULL);
  return width;
}

double hs_words_width(const char *text, double size) {
  Typesetter *typesetter = own_typesetter();
  double total = 0;
  for (const char *at = text; *at != '\0'; at = g_utf8_next_char(at)) {
    gpointer character = GUINT_TO_POINTER(g_utf8_get_char(at));
    int width = GPOINTER_TO_INT(g_hash_table_lookup(typesetter->widths, character));
    if (width == 0) {
      width = set_text(typesetter->layout, at, g_utf8_next_char(at) - at, -1) + 1;
      g_hash_table_insert(typesetter->widths, character, GINT_TO_POINTER(width));
    }
    total += width;
  }
  return total / PANGO_SCALE * size / SET_SIZE;
}

void hs_words_paint(cairo_t *cr, const char *text, double size, double x, double y, double room) {
  PangoLayout *layout = own_typesetter()->layout;
  double scale = size / SET_SIZE;
  double width = (double)set_text(layout, text, -1, -1) / PANGO_SCALE;
  if (width * scale > room) {
    scale = MAX(room / width, scale * SMALLEST_SCALE);
    if (width * scale > room + 0.5)
      width = (double)set_text(layout, text, -1, room / scale * PANGO_SCALE) / PANGO_SCALE;
  }
  cairo_save(cr);
  cairo_translate(cr, x - width * scale / 2, y + BASELINE * size);
  cairo_scale(cr, scale, scale);
  cairo_move_to(cr, 0, 0);
  pango_cairo_show_layout_line(cr, pango_layout_get_line_readonly(layout, 0));
  cairo_new_path(cr);
  cairo_restore(cr);
}
