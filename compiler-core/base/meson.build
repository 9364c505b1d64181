core_sources += files(
  'arena.c',
  'diagnostic.c',
  'encoding.c',
  'fold.c',
  'locale.c',
  'render.c',
  'source.c',
)
