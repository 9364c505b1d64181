base_sources = files(
  'arena.c',
  'attributes.c',
  'diagnostic.c',
  'encoding.c',
  'fold.c',
  'graph.c',
  'i18n.c',
  'json.c',
  'path.c',
  'reading.c',
  'render.c',
  'replace.c',
  'source.c',
)

base = declare_dependency(
  link_with: static_library('base', base_sources,
    c_pch: gio_pch,
    implicit_include_directories: false,
    include_directories: root,
    dependencies: [gio, json, math],
  ),
  include_directories: root,
  dependencies: [gio, json, math],
)
