#include "hvdl/scene/scene.h"

#include <math.h>

#include "hvdl/scene/notation.h"

static const HsBlock *block_of(const HsSceneElement *element) {
  return element != NULL ? element->block : NULL;
}

static const HsSceneElement *find_kind(const HsScene *scene, char kind, const char *name) {
  g_autofree char *key = g_strdup_printf("%c:%s", kind, name);
  return hs_scene_find(scene, key);
}

const HsSceneElement *hs_scene_find(const HsScene *scene, const char *key) {
  return g_hash_table_lookup(scene->by_key, key);
}

const HsSceneElement *hs_scene_find_service(const HsScene *scene, const char *row_key) {
  return find_kind(scene, 's', row_key);
}

const HsList *hs_scene_elements_of(const HsScene *scene, gconstpointer origin) {
  static const HsList none;
  const HsList *list = g_hash_table_lookup(scene->by_origin, origin);
  return list != NULL ? list : &none;
}

static HsPoint axis_point(const HsScene *scene, const HsBlock *block, double y) {
  HsRect rect = scene->layout->rects[block->index];
  return (HsPoint){rect.x + block->reach.left, rect.y + y};
}

/* Finds a point of a block that was in the earlier picture: its height in the block, and where
 * it was. */
static gboolean find_earlier(const HsScene *earlier, const HsBlock *block, double *y,
                             HsPoint *was) {
  HS_FOREACH (HsServiceRow, row, block->rows) {
    const HsSceneElement *element = hs_scene_find_service(earlier, row->key);
    if (element != NULL) {
      *y = row->y;
      *was = axis_point(earlier, element->block, element->row->y);
      return TRUE;
    }
  }
  const HsBlock *same =
      block_of(find_kind(earlier, block->replication != NULL ? 'c' : 'p', block->key));
  if (same == NULL)
    return FALSE;
  *y = 0;
  *was = axis_point(earlier, same, 0);
  return TRUE;
}

HsPoint *hs_scene_displacements(const HsScene *scene, const HsScene *earlier) {
  HsPoint *displacements = g_new0(HsPoint, scene->figure->blocks.length + 1);
  HS_FOREACH (HsBlock, block, scene->figure->blocks) {
    double y = 0;
    HsPoint was;
    if (scene->layout == earlier->layout)
      break;
    if (block->kind == HS_BLOCK_TERMINAL) {
      displacements[block->index] =
          displacements[((HsWire *)block->wires.items[0])->to->block->index];
    } else if (find_earlier(earlier, block, &y, &was)) {
      HsPoint now = axis_point(scene, block, y);
      displacements[block->index] = (HsPoint){was.x - now.x, was.y - now.y};
    }
  }
  return displacements;
}

static HsLayoutBox *list_boxes(const HsFigure *figure, const HsScene *earlier) {
  HsLayoutBox *boxes = g_new0(HsLayoutBox, figure->blocks.length);
  HS_FOREACH (HsBlock, block, figure->blocks) {
    double y = 0;
    HsPoint was;
    gboolean known = earlier != NULL && find_earlier(earlier, block, &y, &was);
    boxes[block->index] = (HsLayoutBox){
        .parent = block->parent != NULL ? (int)block->parent->index : -1,
        .is_frame = hs_block_is_frame(block),
        .left = block->reach.left,
        .right = block->reach.right,
        .height = block->height,
        .top = block->top,
        .bottom = block->bottom,
        .least_width = block->reach.body,
        .earlier_y = known ? was.y : NAN,
    };
  }
  return boxes;
}

static HsLayoutWire *list_wires(const HsFigure *figure) {
  HsLayoutWire *wires = g_new0(HsLayoutWire, figure->wires.length);
  HS_FOREACH (HsWire, wire, figure->wires) {
    wires[wire->index] = (HsLayoutWire){
        .from = wire->from->index,
        .to = wire->to != NULL ? wire->to->block->index : wire->from->parent->index,
        .from_y = wire->y,
        .to_y = wire->to != NULL ? wire->to->y : 0,
        .backward = wire->link != NULL && wire->link->feedback,
    };
  }
  return wires;
}

static GBytes *describe_shape(const HsFigure *figure, const HsLayoutWire *wires) {
  GArray *numbers = g_array_new(FALSE, FALSE, sizeof(double));
  HS_FOREACH (HsBlock, block, figure->blocks) {
    double values[] = {block->kind,   block->parent != NULL ? block->parent->index + 1 : 0,
                       block->height, block->reach.marks,
                       block->top,    block->rows.length};
    g_array_append_vals(numbers, values, G_N_ELEMENTS(values));
    HS_FOREACH (HsServiceRow, row, block->rows) {
      double form = row->sharing * 4 + row->exported * 2 + row->imported;
      g_array_append_val(numbers, form);
    }
  }
  HS_FOREACH (HsWire, wire, figure->wires) {
    const HsLayoutWire *ends = &wires[wire->index];
    double values[] = {ends->from, ends->to,       ends->from_y,
                       ends->to_y, ends->backward, wire->tag != NULL};
    g_array_append_vals(numbers, values, G_N_ELEMENTS(values));
  }
  gsize size = numbers->len * sizeof(double);
  return g_bytes_new_take(g_array_free(numbers, FALSE), size);
}

/* Whether each service that was there before is still in the same block. */
static gboolean same_places(const HsFigure *figure, const HsScene *earlier) {
  HS_FOREACH (HsBlock, block, figure->blocks) {
    HS_FOREACH (HsServiceRow, row, block->rows) {
      const HsBlock *was = block_of(hs_scene_find_service(earlier, row->key));
      if (was != NULL && was->index != block->index && block->kind != HS_BLOCK_BOX)
        return FALSE;
    }
  }
  return TRUE;
}

static void lay_out(HsScene *scene, const HsScene *earlier, HsFollow follow) {
  const HsFigure *figure = scene->figure;
  g_autofree HsLayoutWire *wires = list_wires(figure);
  scene->shape = describe_shape(figure, wires);
  if (earlier != NULL && follow == HS_FOLLOW_PLACES &&
      g_bytes_equal(scene->shape, earlier->shape) && same_places(figure, earlier)) {
    HS_FOREACH (HsBlock, block, figure->blocks) {
      HsBlockExtent had = ((const HsBlock *)earlier->figure->blocks.items[block->index])->reach;
      scene->cramped |= block->reach.left > had.left || block->reach.right > had.right ||
                        block->reach.body > had.body;
      block->reach = had;
    }
    scene->layout = hs_layout_ref(earlier->layout);
    return;
  }
  g_autofree HsLayoutBox *boxes = list_boxes(figure, earlier);
  scene->layout = hs_layout_new(boxes, figure->blocks.length, wires, figure->wires.length);
}

HsScene *hs_scene_new(HsAnalysis *analysis, const HsDiagramView *view, const HsScene *earlier,
                      HsFollow follow) {
  HsScene *scene = g_atomic_rc_box_new0(HsScene);
  scene->analysis = hs_analysis_ref(analysis);
  scene->network = view->network;
  scene->detail = view->detail;
  scene->looks = view->looks != NULL ? g_hash_table_ref(view->looks) : NULL;
  scene->arena = hs_arena_new();
  scene->by_key = g_hash_table_new(g_str_hash, g_str_equal);
  scene->by_origin = g_hash_table_new(NULL, NULL);
  scene->figure = hs_figure_new(scene->arena, view);
  hs_figure_measure(scene->figure);
  lay_out(scene, earlier, follow);
  hs_scene_compose(scene);
  return scene;
}

HsScene *hs_scene_new_roomy(HsScene *scene) {
  HsDiagramView view = {scene->network, scene->detail, scene->looks};
  return scene->cramped ? hs_scene_new(scene->analysis, &view, scene, HS_FOLLOW_ORDER)
                        : hs_scene_ref(scene);
}

HsScene *hs_scene_ref(HsScene *scene) {
  return g_atomic_rc_box_acquire(scene);
}

static void clear_scene(gpointer data) {
  HsScene *scene = data;
  g_hash_table_unref(scene->by_key);
  g_hash_table_unref(scene->by_origin);
  g_clear_pointer(&scene->looks, g_hash_table_unref);
  g_bytes_unref(scene->shape);
  hs_layout_unref(scene->layout);
  hs_arena_free(scene->arena);
  hs_analysis_unref(scene->analysis);
}

void hs_scene_unref(HsScene *scene) {
  g_atomic_rc_box_release_full(scene, clear_scene);
}
