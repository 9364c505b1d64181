core_sources += files('explain.c')
core_sources += gnome.compile_resources('explanations', 'explanations.gresource.xml',
  source_dir: meson.project_source_root() / 'docs/diagnostics',
  c_name: 'hs_explanations',
)
