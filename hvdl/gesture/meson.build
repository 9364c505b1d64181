gesture_sources += files(
  'blocks.c',
  'components.c',
  'draft.c',
  'gesture.c',
  'groups.c',
  'interface.c',
  'judge.c',
  'links.c',
  'rename.c',
  'sections.c',
  'services.c',
)
