/* Which files are open, and whose analyses a change outdates. */
#include "compiler-core/base/path.h"
#include "compiler-core/languages/registry.h"
#include "compiler-core/workspace/open-file.h"

static void file_free(gpointer data) {
  HsOpenFile *file = data;
  hs_open_file_abandon(file);
  g_clear_pointer(&file->result, hs_result_unref);
  g_free(file->path);
  g_free(file);
}

HsWorkspace *hs_workspace_new(const HsRequest *options) {
  HsWorkspace *self = g_new0(HsWorkspace, 1);
  self->lifetime = g_cancellable_new();
  self->arena = hs_arena_new();
  self->options = hs_request_copy(options ? options : &(HsRequest){0}, self->arena);
  self->files = g_ptr_array_new_with_free_func(file_free);
  return self;
}

void hs_workspace_require_proof(HsWorkspace *self) {
  self->options.require_proof = TRUE;
}

void hs_workspace_free(HsWorkspace *self) {
  g_clear_handle_id(&self->watch_timer, g_source_remove);
  g_cancellable_cancel(self->lifetime);
  g_object_unref(self->lifetime);
  g_ptr_array_unref(self->files);
  hs_arena_free(self->arena);
  g_free(self);
}

HsOpenFile *hs_workspace_file_at(const HsWorkspace *self, guint index) {
  return index < self->files->len ? self->files->pdata[index] : NULL;
}

gboolean hs_open_file_is_at(const HsOpenFile *file, const char *path) {
  if (g_str_equal(file->path, path))
    return TRUE;
  g_autofree char *own = hs_path_identify(file->path), *other = hs_path_identify(path);
  return g_str_equal(own, other);
}

HsOpenFile *hs_workspace_find(const HsWorkspace *self, const char *path) {
  HsOpenFile *file;
  for (guint i = 0; (file = hs_workspace_file_at(self, i)); i++)
    if (hs_open_file_is_at(file, path))
      break;
  return file;
}

gpointer hs_open_file_get_data(const HsOpenFile *file) {
  return file->data;
}

const HsLanguage *hs_open_file_get_language(const HsOpenFile *file) {
  return hs_language_for_path(file->path);
}

/* What a file with no fresh result depends on is not known. */
static gboolean may_depend_on(const HsOpenFile *file, const char *path) {
  return !file->fresh || hs_result_depends_on(file->result, path);
}

static void outdate_dependants(HsWorkspace *self, const char *path) {
  HsOpenFile *file;
  for (guint i = 0; (file = hs_workspace_file_at(self, i)); i++)
    if (may_depend_on(file, path))
      hs_open_file_outdate(file);
}

HsOpenFile *hs_workspace_open(HsWorkspace *self, const char *path, const HsFileOwner *owner,
                              gpointer data) {
  HsOpenFile *file = g_new(HsOpenFile, 1);
  *file = (HsOpenFile){.workspace = self, .owner = owner ? *owner : (HsFileOwner){0}, .data = data};
  file->path = g_strdup(path);
  g_ptr_array_add(self->files, file);
  outdate_dependants(self, path);
  hs_open_file_refresh(file);
  return file;
}

void hs_open_file_close(HsOpenFile *file) {
  HsWorkspace *self = file->workspace;
  g_autofree char *path = g_strdup(file->path);
  g_ptr_array_remove(self->files, file);
  outdate_dependants(self, path);
}

void hs_open_file_edited(HsOpenFile *file) {
  outdate_dependants(file->workspace, file->path);
}

void hs_open_file_move(HsOpenFile *file, const char *path) {
  g_autofree char *old_path = file->path;
  file->path = g_strdup(path);
  outdate_dependants(file->workspace, old_path);
  outdate_dependants(file->workspace, path);
}

static gboolean depends_on_the_disk(const HsOpenFile *file) {
  if (!file->fresh)
    return TRUE;
  HS_FOREACH (const HsReading, reading, file->result->readings) {
    const HsOpenFile *open = hs_workspace_find(file->workspace, reading->path);
    if (!open || !open->owner.get_text)
      return TRUE;
  }
  return FALSE;
}

void hs_workspace_disk_changed(HsWorkspace *self, const char *path) {
  HsOpenFile *file;
  for (guint i = 0; (file = hs_workspace_file_at(self, i)); i++)
    if (path ? may_depend_on(file, path) : depends_on_the_disk(file))
      hs_open_file_refresh(file);
}

HsOpenFile *hs_open_file_find_entry(HsOpenFile *file) {
  HsOpenFile *entry = file, *other;
  guint size = file->result ? file->result->sources.length : 1;
  for (guint i = 0; (other = hs_workspace_file_at(file->workspace, i)); i++) {
    if (other->result && other->result->sources.length > size &&
        hs_result_find_source(other->result, file->path)) {
      entry = other;
      size = other->result->sources.length;
    }
  }
  return entry;
}

/* The text is valid as long as `held` is. */
static const char *borrow_text(const HsOpenFile *file, GPtrArray *held) {
  GBytes *text = file->owner.get_text(file->data);
  g_ptr_array_add(held, text);
  return g_bytes_get_size(text) > 0 ? g_bytes_get_data(text, NULL) : "";
}

static gboolean is_unsaved(const HsOpenFile *file) {
  return file->owner.get_text && !(file->owner.is_saved && file->owner.is_saved(file->data));
}

HsFrozenRequest *hs_open_file_freeze(const HsOpenFile *file) {
  g_autoptr(GPtrArray) held = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
  g_autoptr(GHashTable) unsaved = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  /* Of several that are one file, the first to be opened stands for it. */
  for (guint i = file->workspace->files->len; i-- > 0;) {
    const HsOpenFile *other = hs_workspace_file_at(file->workspace, i);
    if (is_unsaved(other) && !hs_open_file_is_at(file, other->path))
      g_hash_table_insert(unsaved, hs_path_resolve(other->path), (char *)borrow_text(other, held));
  }
  HsRequest request = file->workspace->options;
  request.path = file->path;
  request.text = file->owner.get_text ? borrow_text(file, held) : NULL;
  request.unsaved = unsaved;
  return hs_request_freeze(&request);
}
