/* What is made from a file: an executable from a program, and a program from a design. Both are
 * made on another thread. */
#include <glib/gi18n-lib.h>

#include "app/window/saving.h"
#include "app/window/window-private.h"
#include "compiler-core/languages/honeysuckle/skeleton/skeleton.h"
#include "compiler-core/languages/program.h"
#include "compiler-core/workspace/output.h"

typedef struct {
  HsResult *analysis;
  char *path; /* of the product; NULL for a program that has no folder to go in */
  char *text; /* of a program */
  GError *error;
} Product;

static Product *product_new(HsResult *analysis) {
  Product *product = g_new0(Product, 1);
  product->analysis = hs_result_ref(analysis);
  return product;
}

static void product_free(gpointer data) {
  Product *product = data;
  hs_result_unref(product->analysis);
  g_free(product->path);
  g_free(product->text);
  g_clear_error(&product->error);
  g_free(product);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Product, product_free)

char *hs_window_name_product(const HsResult *analysis) {
  char *name = g_filename_display_basename(analysis->request.path);
  char *dot = strrchr(name, '.');
  if (dot && dot != name)
    *dot = '\0';
  return name;
}

static void make_executable(gpointer data) {
  Product *product = data;
  if (!hs_output_check(product->analysis, product->path, &product->error))
    return;
  g_autoptr(HsExecutable) executable = hs_result_compile(
      product->analysis, &(HsBuildOptions){.optimise = TRUE}, NULL, &product->error);
  if (executable)
    hs_executable_save(executable, product->path, &product->error);
}

static void on_built(HsWindow *self, gpointer data) {
  const Product *product = data;
  g_autofree char *name = g_filename_display_name(product->path);
  if (product->error)
    hs_show_error(GTK_WIDGET(self), _("Could Not Build"), product->error->message);
  else
    hs_window_tell(self, _("Built “%s”"), name);
}

static void on_target_chosen(GObject *window, GAsyncResult *result, gpointer data) {
  g_autoptr(Product) product = data;
  g_autoptr(GListModel) files = hs_choose_files_finish(result);
  g_autoptr(GFile) target = files ? g_list_model_get_item(files, 0) : NULL;
  product->path = target ? g_file_get_path(target) : NULL;
  if (!product->path)
    return;
  hs_window_tell(HS_WINDOW(window), _("Building…"));
  hs_window_work(HS_WINDOW(window), make_executable, on_built, g_steal_pointer(&product),
                 product_free);
}

static void choose_target(HsWindow *self, HsPage *page, HsResult *analysis) {
  if (!hs_window_check_runnable(self, page, analysis))
    return;
  g_autoptr(GFile) folder = hs_save_find_folder(page);
  g_autofree char *name = hs_window_name_product(analysis);
  hs_choose_files_async(GTK_WIDGET(self), _("Build Executable"), folder, name, on_target_chosen,
                        product_new(analysis));
}

HS_ACTION(build) {
  hs_window_when_analysed(hs_window_find_program(self), choose_target);
}

static void make_program(gpointer data) {
  Product *product = data;
  product->text = hs_skeleton_generate(hs_result_design(product->analysis), NULL, &product->error);
}

/* The program is unsaved work in a new tab: nothing is written until the user saves it. */
static void on_generated(HsWindow *self, gpointer data) {
  const Product *product = data;
  if (product->error) {
    hs_window_tell(self, "%s", product->error->message);
    return;
  }
  gboolean placed = product->path && !hs_window_find_page(self, product->path);
  g_autoptr(GFile) location = placed ? g_file_new_for_path(product->path) : NULL;
  g_autoptr(HsFile) file = placed ? hs_file_new_at(location) : hs_file_new(NULL);
  g_autofree char *name = hs_window_name_untitled(self, "hpl");
  hs_document_set_text(hs_file_get_document(file), product->text);
  HsPage *page = hs_window_add_page(self, file, name);
  hs_window_select(self, page);
  hs_editor_go_to_line(hs_page_get_editor(page), 1, 1);
}

static void start_generating(HsWindow *self, HsPage *page, HsResult *analysis) {
  Product *product = product_new(analysis);
  g_autoptr(GFile) folder = hs_save_find_folder(page);
  product->path = folder ? hs_skeleton_choose_path(hs_page_get_path(page)) : NULL;
  hs_window_work(self, make_program, on_generated, product, product_free);
}

HS_ACTION(generate) {
  hs_window_when_analysed(self->page, start_generating);
}

void hs_window_init_products(HsWindow *self) {
  static const GActionEntry actions[] = {
      {.name = "build", .activate = build},
      {.name = "generate", .activate = generate},
  };
  g_action_map_add_action_entries(G_ACTION_MAP(self), actions, G_N_ELEMENTS(actions), self);
}
