honeysuckle_sources += files(
  'complete.c',
  'entity.c',
  'explain.c',
  'hover.c',
  'importable.c',
  'neighbours.c',
  'outline.c',
  'rename.c',
  'service-uses.c',
  'uses.c',
)
honeysuckle_sources += gnome.compile_resources('explanations', 'explanations.gresource.xml',
  source_dir: meson.project_source_root() / 'docs/diagnostics',
  c_name: 'hs_explanations',
)
