/* The hierarchy: which level is on show, the trail that leads to it, and how its components look.
 */
#include "hvdl/widget/diagram-private.h"

#define LONGEST_TRAIL 12

/* Levels that are written in line share a name, and are told apart by their order. */
static char *count_name(GHashTable *seen, const HsNetwork *network) {
  guint earlier = GPOINTER_TO_UINT(g_hash_table_lookup(seen, network->name));
  g_hash_table_insert(seen, (gpointer)network->name, GUINT_TO_POINTER(earlier + 1));
  return g_strdup_printf("%s#%u", network->name, earlier);
}

static char *level_key(const HsDesign *design, const HsNetwork *network) {
  guint earlier = 0;
  if (network == NULL)
    return NULL;
  HS_FOREACH (HsNetwork, other, design->networks) {
    if (other == network)
      break;
    earlier += strcmp(other->name, network->name) == 0;
  }
  return g_strdup_printf("%s#%u", network->name, earlier);
}

static const HsNetwork *find_level(const HsDesign *design, const char *key) {
  g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
  HS_FOREACH (HsNetwork, network, design->networks) {
    g_autofree char *own = count_name(seen, network);
    if (g_strcmp0(own, key) == 0)
      return network;
  }
  return NULL;
}

/* Takes the key. */
static void go_to(HsDiagram *self, char *key) {
  g_autofree char *earlier = self->level;
  self->level = key;
  if (g_strcmp0(earlier, key) != 0)
    hs_diagram_refresh(self, HS_FOLLOW_ORDER);
}

void hs_levels_show(HsDiagram *self, const HsNetwork *network) {
  go_to(self, level_key(self->analysis->design, network));
}

static gboolean is_expanded(HsDiagram *self, const char *key) {
  const HsDesign *design = self->scene->analysis->design;
  const HsNetwork *network = find_level(design, key);
  HS_FOREACH (HsBlock, block, self->scene->figure->blocks) {
    if (block->kind == HS_BLOCK_FRAME && block->part->process == network)
      return TRUE;
  }
  return FALSE;
}

void hs_levels_follow_caret(HsDiagram *self, guint offset) {
  const HsDesign *design = self->analysis->design;
  g_autofree char *key = level_key(design, hs_design_network_at(design, offset));
  if (self->scene == NULL || !is_expanded(self, key))
    go_to(self, g_steal_pointer(&key));
}

HsDiagramView hs_levels_get_view(HsDiagram *self) {
  const HsDesign *design = self->analysis->design;
  const HsNetwork *network = find_level(design, self->level);
  if (network == NULL) {
    network = hs_design_main_network(design);
    g_free(self->level);
    self->level = level_key(design, network);
  }
  return (HsDiagramView){network, gtk_drop_down_get_selected(self->detail_chooser), self->looks};
}

/* The level from which this one was entered, or else the first that uses it. */
static const HsNetwork *outer_of(HsDiagram *self, const HsNetwork *network) {
  const HsDesign *design = self->scene->analysis->design;
  g_autofree char *key = level_key(design, network);
  const HsNetwork *wanted = find_level(design, g_hash_table_lookup(self->came_from, key));
  const HsNetwork *outer = NULL;
  HS_FOREACH (HsPart, part, network->users) {
    if (part->network != network && (outer == NULL || part->network == wanted))
      outer = part->network;
  }
  return outer;
}

const HsNetwork *hs_levels_get_outer(HsDiagram *self) {
  gboolean shown = self->scene != NULL && self->scene->network != NULL;
  return shown ? outer_of(self, self->scene->network) : NULL;
}

/* Goes to a level of the scene's design, and takes the text there too. */
static void visit(HsDiagram *self, const HsNetwork *network) {
  hs_selection_choose(self, NULL, HS_SELECT_ONLY);
  hs_diagram_emit_span(self, "select", network->name_span);
  go_to(self, level_key(self->scene->analysis->design, network));
  gtk_widget_grab_focus(GTK_WIDGET(self->canvas));
}

static void on_crumb_clicked(HsDiagram *self, GObject *button) {
  visit(self, g_object_get_data(button, "network"));
}

static GtkWidget *new_crumb(HsDiagram *self, const HsNetwork *network) {
  GtkWidget *label = gtk_label_new(hs_level_title(network));
  gtk_label_set_ellipsize(GTK_LABEL(label), PANGO_ELLIPSIZE_END);
  if (network == self->scene->network) {
    gtk_widget_add_css_class(label, "heading");
    return label;
  }
  GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "child", label, "has-frame", FALSE, NULL);
  g_object_set_data(G_OBJECT(button), "network", (gpointer)network);
  g_signal_connect_swapped(button, "clicked", G_CALLBACK(on_crumb_clicked), self);
  return button;
}

void hs_levels_scene_changed(HsDiagram *self) {
  for (GtkWidget *crumb; (crumb = gtk_widget_get_first_child(GTK_WIDGET(self->trail))) != NULL;)
    gtk_box_remove(self->trail, crumb);
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  for (const HsNetwork *network = self->scene->network;
       network != NULL && g_hash_table_size(seen) < LONGEST_TRAIL &&
       g_hash_table_add(seen, (gpointer)network);
       network = outer_of(self, network)) {
    if (network != self->scene->network)
      gtk_box_prepend(self->trail, g_object_new(GTK_TYPE_LABEL, "label", "›", "accessible-role",
                                                GTK_ACCESSIBLE_ROLE_PRESENTATION, NULL));
    gtk_box_prepend(self->trail, new_crumb(self, network));
  }
}

void hs_levels_enter(HsDiagram *self) {
  const HsPart *part = hs_selection_sole(self)->block->part;
  const HsDesign *design = self->scene->analysis->design;
  g_hash_table_insert(self->came_from, level_key(design, part->process),
                      level_key(design, part->network));
  visit(self, part->process);
}

void hs_levels_leave(HsDiagram *self) {
  visit(self, hs_levels_get_outer(self));
}

static void set_look(HsDiagram *self, const HsBlock *block, HsPartLook look) {
  g_hash_table_insert(self->looks, g_strdup(block->part_key), GINT_TO_POINTER(look));
  hs_diagram_refresh(self, HS_FOLLOW_ORDER);
}

void hs_levels_expand(HsDiagram *self) {
  const HsBlock *block = hs_selection_sole(self)->block;
  if (block->part == NULL)
    gtk_drop_down_set_selected(self->detail_chooser, HS_DETAIL_NETWORK);
  else
    set_look(self, block, hs_part_can_expand(block->part) ? HS_PART_EXPANDED : HS_PART_PLAIN);
}

void hs_levels_collapse(HsDiagram *self) {
  set_look(self, hs_selection_sole(self)->block, HS_PART_COLLAPSED);
}

static void on_detail_chosen(HsDiagram *self) {
  g_hash_table_remove_all(self->looks);
  hs_diagram_refresh(self, HS_FOLLOW_ORDER);
}

void hs_levels_init(HsDiagram *self) {
  self->looks = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  self->came_from = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
  gtk_drop_down_set_selected(self->detail_chooser, HS_DETAIL_NETWORK);
  g_signal_connect_swapped(self->detail_chooser, "notify::selected", G_CALLBACK(on_detail_chosen),
                           self);
}

void hs_levels_clear(HsDiagram *self) {
  g_hash_table_unref(self->looks);
  g_hash_table_unref(self->came_from);
  g_free(self->level);
}
