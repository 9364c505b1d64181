#include "editor/state.h"

#include "compiler-core/base/json.h"
#include "compiler-core/base/path.h"
#include "compiler-core/base/replace.h"

#include <fcntl.h>
#include <glib/gstdio.h>
#include <json-glib/json-glib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

enum { VERSION = 1 };

struct HsDraft {
  GMutex mutex;
  char *name;
  int lock;
  gboolean discarded;
};

static JsonObject *new_record(const char *uri, GPtrArray *closed) {
  JsonObject *record = json_object_new();
  JsonArray *names = json_array_new();
  for (guint i = 0; i < closed->len; i++)
    json_array_add_string_element(names, closed->pdata[i]);
  json_object_set_int_member(record, "version", VERSION);
  json_object_set_string_member(record, "uri", uri);
  json_object_set_array_member(record, "closed", names);
  return record;
}

static gboolean write_record(const char *path, JsonObject *record, GError **error) {
  g_autoptr(JsonNode) node = json_node_init_object(json_node_alloc(), record);
  g_autofree char *text = hs_json_to_string(node, FALSE);
  return hs_replace_file(path, text, strlen(text), HS_REPLACE_PRIVATE, error);
}

static JsonNode *get_value(JsonObject *record, const char *name, GType type) {
  JsonNode *node = json_object_get_member(record, name);
  return node && json_node_get_value_type(node) == type ? node : NULL;
}

static const char *get_string(JsonObject *record, const char *name) {
  JsonNode *node = get_value(record, name, G_TYPE_STRING);
  return node ? json_node_get_string(node) : NULL;
}

static JsonObject *read_record(const char *path) {
  g_autoptr(JsonParser) parser = json_parser_new();
  if (!json_parser_load_from_file(parser, path, NULL))
    return NULL;
  JsonNode *root = json_parser_get_root(parser);
  if (!root || !JSON_NODE_HOLDS_OBJECT(root))
    return NULL;
  JsonNode *version = get_value(json_node_get_object(root), "version", G_TYPE_INT64);
  return version && json_node_get_int(version) == VERSION ? json_node_dup_object(root) : NULL;
}

static GPtrArray *get_closed(JsonObject *record) {
  GPtrArray *closed = g_ptr_array_new_with_free_func(g_free);
  JsonNode *node = record ? get_value(record, "closed", JSON_TYPE_ARRAY) : NULL;
  JsonArray *names = node ? json_node_get_array(node) : NULL;
  for (guint i = 0; names && i < json_array_get_length(names); i++)
    if (json_node_get_value_type(json_array_get_element(names, i)) == G_TYPE_STRING)
      g_ptr_array_add(closed, g_strdup(json_array_get_string_element(names, i)));
  return closed;
}

static char *fold_state_path(const char *uri) {
  g_autofree char *digest = g_compute_checksum_for_string(G_CHECKSUM_SHA1, uri, -1);
  g_autofree char *name = g_strconcat(digest, ".json", NULL);
  return hs_path_in_state("folds", name);
}

GPtrArray *hs_fold_state_read(const char *uri) {
  g_autofree char *path = fold_state_path(uri);
  g_autoptr(JsonObject) record = read_record(path);
  return get_closed(record);
}

void hs_fold_state_write(const char *uri, GPtrArray *closed) {
  g_autofree char *path = fold_state_path(uri);
  g_autoptr(JsonObject) record = new_record(uri, closed);
  if (closed->len > 0)
    write_record(path, record, NULL);
  else
    g_unlink(path);
}

static char *draft_path(const HsDraft *draft, const char *suffix) {
  g_autofree char *name = g_strconcat(draft->name, suffix, NULL);
  return hs_path_in_state("drafts", name);
}

static HsDraft *new_draft(char *name) {
  HsDraft *draft = g_atomic_rc_box_new0(HsDraft);
  g_mutex_init(&draft->mutex);
  draft->name = name;
  draft->lock = -1;
  return draft;
}

HsDraft *hs_draft_new(void) {
  return new_draft(g_uuid_string_random());
}

HsDraft *hs_draft_ref(HsDraft *draft) {
  return g_atomic_rc_box_acquire(draft);
}

static void clear_draft(gpointer data) {
  HsDraft *draft = data;
  if (draft->lock >= 0)
    close(draft->lock);
  g_mutex_clear(&draft->mutex);
  g_free(draft->name);
}

void hs_draft_unref(HsDraft *draft) {
  g_atomic_rc_box_release_full(draft, clear_draft);
}

/* The draft itself is replaced at each write, so the lock is on a file beside it. */
static gboolean lock_draft(HsDraft *draft) {
  g_autofree char *path = draft_path(draft, ".lock");
  if (draft->lock < 0)
    draft->lock = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
  return draft->lock >= 0 && flock(draft->lock, LOCK_EX | LOCK_NB) == 0;
}

gboolean hs_draft_write(const HsWork *work, GError **error) {
  g_autoptr(GString) text = hs_content_join(work->content);
  g_autoptr(JsonObject) record = new_record(work->uri, work->closed);
  json_object_set_string_member(record, "digest", work->digest);
  json_object_set_string_member(record, "charset",
                                hs_charset_name(work->content->encoding.charset));
  json_object_set_boolean_member(record, "bom", work->content->encoding.bom);
  json_object_set_string_member(record, "text", text->str);
  g_autofree char *path = draft_path(work->draft, ".json");

  g_mutex_lock(&work->draft->mutex);
  gboolean written = work->draft->discarded;
  if (!written) {
    lock_draft(work->draft);
    written = write_record(path, record, error);
  }
  g_mutex_unlock(&work->draft->mutex);
  return written;
}

void hs_draft_discard(HsDraft *draft) {
  g_autofree char *path = draft_path(draft, ".json"), *lock = draft_path(draft, ".lock");
  g_mutex_lock(&draft->mutex);
  draft->discarded = TRUE;
  g_unlink(path);
  g_unlink(lock);
  g_mutex_unlock(&draft->mutex);
}

void hs_work_free(HsWork *work) {
  g_free(work->uri);
  g_free(work->digest);
  g_clear_pointer(&work->content, hs_content_free);
  g_clear_pointer(&work->closed, g_ptr_array_unref);
  g_clear_pointer(&work->draft, hs_draft_unref);
  g_free(work);
}

static HsEncoding get_encoding(JsonObject *record) {
  JsonNode *bom = get_value(record, "bom", G_TYPE_BOOLEAN);
  HsEncoding encoding = {HS_CHARSET_UTF8, bom && json_node_get_boolean(bom)};
  for (HsCharset charset = HS_CHARSET_UTF8; charset <= HS_CHARSET_WINDOWS_1252; charset++)
    if (g_strcmp0(get_string(record, "charset"), hs_charset_name(charset)) == 0)
      encoding.charset = charset;
  return encoding;
}

static HsWork *claim(const char *file_name) {
  g_autoptr(HsWork) work = g_new0(HsWork, 1);
  work->draft = new_draft(g_strndup(file_name, strlen(file_name) - strlen(".json")));
  g_autofree char *path = draft_path(work->draft, ".json");
  g_autoptr(JsonObject) record = lock_draft(work->draft) ? read_record(path) : NULL;
  const char *text = record ? get_string(record, "text") : NULL;
  if (!text || !g_utf8_validate(text, -1, NULL))
    return NULL;
  work->uri = g_strdup(get_string(record, "uri"));
  work->digest = g_strdup(get_string(record, "digest"));
  work->content = hs_content_new(text, strlen(text), get_encoding(record));
  work->closed = get_closed(record);
  return g_steal_pointer(&work);
}

GPtrArray *hs_draft_claim_all(void) {
  GPtrArray *found = g_ptr_array_new_with_free_func((GDestroyNotify)hs_work_free);
  g_autofree char *path = hs_path_in_state("drafts", NULL);
  g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);
  for (const char *name; folder && (name = g_dir_read_name(folder));) {
    HsWork *work = g_str_has_suffix(name, ".json") ? claim(name) : NULL;
    if (work)
      g_ptr_array_add(found, work);
  }
  return found;
}
