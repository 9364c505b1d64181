#include "hvdl/paint/export.h"

#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <glib/gi18n-lib.h>
#include <math.h>

#define MARGIN 16.0
#define PNG_DENSITY 2.0
#define PNG_LONGEST_SIDE 32000.0
#define PNG_MOST_PIXELS 48e6

/* The largest page that PDF readers accept, in points. */
#define PDF_LONGEST_SIDE 14400.0
#define POINTS_PER_UNIT 0.75

/* Cairo's coordinates are 24.8 fixed point. */
#define SVG_LONGEST_SIDE 4e6

gboolean hs_format_for_path(const char *path, HsFormat *format, GError **error) {
  static const char *const extensions[] = {".svg", ".pdf", ".png", ".dot"};
  const char *extension = strrchr(path, '.');
  for (guint i = 0; extension != NULL && i < G_N_ELEMENTS(extensions); i++) {
    if (g_ascii_strcasecmp(extension, extensions[i]) == 0) {
      *format = i;
      return TRUE;
    }
  }
  g_autofree char *name = g_filename_display_name(path);
  g_set_error(error, G_IO_ERROR, G_IO_ERROR_INVALID_FILENAME,
              _("cannot tell the format of “%s”: end its name with .svg, .pdf, .png or .dot"),
              name);
  return FALSE;
}

static cairo_status_t collect(void *text, const unsigned char *data, unsigned int length) {
  g_string_append_len(text, (const char *)data, length);
  return CAIRO_STATUS_SUCCESS;
}

static double scale_for(HsFormat format, HsRect page) {
  double longest = MAX(page.width, page.height);
  if (format == HS_FORMAT_PDF)
    return MIN(POINTS_PER_UNIT, PDF_LONGEST_SIDE / longest);
  if (format == HS_FORMAT_SVG)
    return MIN(1, SVG_LONGEST_SIDE / longest);
  return MIN(MIN(PNG_DENSITY, PNG_LONGEST_SIDE / longest),
             sqrt(PNG_MOST_PIXELS / (page.width * page.height)));
}

static cairo_surface_t *open_surface(const HsDrawing *drawing, HsFormat format, double width,
                                     double height, GString *output) {
  if (format == HS_FORMAT_PNG)
    return cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height);
  if (format == HS_FORMAT_SVG) {
    cairo_surface_t *surface = cairo_svg_surface_create_for_stream(collect, output, width, height);
    cairo_svg_surface_set_document_unit(surface, CAIRO_SVG_UNIT_PX);
    return surface;
  }
  cairo_surface_t *surface = cairo_pdf_surface_create_for_stream(collect, output, width, height);
  cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_TITLE, drawing->title);
  cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_CREATOR, "Honeysuckle");
  return surface;
}

/* Cairo writes words as outlines, so they are given again as text. */
static void describe_svg(GString *svg, const HsDrawing *drawing) {
  const char *root = strstr(svg->str, "<svg");
  const char *end = root != NULL ? strchr(root, '>') : NULL;
  if (end == NULL)
    return;
  g_autofree char *words =
      g_markup_printf_escaped("\n<title>%s</title>\n<desc>%s</desc>", drawing->title,
                              drawing->description != NULL ? drawing->description : "");
  g_string_insert(svg, end + 1 - svg->str, words);
}

GBytes *hs_export_drawing(const HsDrawing *drawing, HsFormat format, GError **error) {
  g_autoptr(GString) output = g_string_new(NULL);
  HsRect page = hs_rect_grow(drawing->bounds, MARGIN);
  double scale = scale_for(format, page);
  cairo_surface_t *surface =
      open_surface(drawing, format, ceil(page.width * scale), ceil(page.height * scale), output);
  cairo_t *cr = cairo_create(surface);
  hs_paint_set_ink(cr, HS_INK_PAPER, drawing->dark, 1);
  cairo_paint(cr);
  cairo_scale(cr, scale, scale);
  cairo_translate(cr, -round(page.x), -round(page.y));
  drawing->paint(cr, drawing->subject, drawing->dark);
  cairo_status_t status = cairo_status(cr);
  cairo_destroy(cr);
  if (status == CAIRO_STATUS_SUCCESS && format == HS_FORMAT_PNG)
    status = cairo_surface_write_to_png_stream(surface, collect, output);
  cairo_surface_finish(surface);
  cairo_surface_destroy(surface);
  if (status != CAIRO_STATUS_SUCCESS) {
    g_set_error(error, G_IO_ERROR, G_IO_ERROR_FAILED, _("cannot paint the picture: %s"),
                cairo_status_to_string(status));
    return NULL;
  }
  if (format == HS_FORMAT_SVG)
    describe_svg(output, drawing);
  return g_string_free_to_bytes(g_steal_pointer(&output));
}

static void paint_scene(cairo_t *cr, gconstpointer scene, gboolean dark) {
  hs_paint_scene(cr, scene, &(HsLook){.dark = dark});
}

static char *describe_scene(const HsScene *scene) {
  GString *text = g_string_new(NULL);
  HS_FOREACH (HsSceneElement, element, scene->elements) {
    g_autofree char *sentences = hs_scene_element_describe(element);
    g_string_append_printf(text, "\n%s", sentences);
  }
  return g_string_free(text, FALSE);
}

GBytes *hs_export_scene(const HsScene *scene, HsFormat format, gboolean dark, GError **error) {
  if (format == HS_FORMAT_DOT) {
    char *dot = hs_export_dot(scene);
    return g_bytes_new_take(dot, strlen(dot));
  }
  g_autofree char *description = format == HS_FORMAT_SVG ? describe_scene(scene) : NULL;
  HsDrawing drawing = {.bounds = scene->bounds,
                       .dark = dark,
                       .title = hs_level_title(scene->network),
                       .description = description,
                       .paint = paint_scene,
                       .subject = scene};
  return hs_export_drawing(&drawing, format, error);
}
