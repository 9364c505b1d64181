#include "compiler-core/languages/assistance.h"

#include "compiler-core/languages/result.h"

void hs_hover_free(HsHover *hover) {
  g_free(hover->code);
  g_free(hover->comment);
  g_free(hover);
}

HsMentions *hs_mentions_new(void) {
  HsMentions *mentions = g_new(HsMentions, 1);
  mentions->mentions = g_array_new(FALSE, FALSE, sizeof(HsMention));
  mentions->analyses = g_ptr_array_new_with_free_func((GDestroyNotify)hs_result_unref);
  return mentions;
}

void hs_mentions_free(HsMentions *mentions) {
  g_array_unref(mentions->mentions);
  g_ptr_array_unref(mentions->analyses);
  g_free(mentions);
}

void hs_rename_free(HsRename *rename) {
  g_array_unref(rename->files);
  hs_mentions_free(rename->mentions);
  hs_arena_free(rename->arena);
  g_free(rename);
}
