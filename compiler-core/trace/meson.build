trace_sources = files('model.c', 'reader.c', 'trace.c')

trace = declare_dependency(
  link_with: static_library('trace', trace_sources,
    c_pch: gio_pch,
    include_directories: root,
    dependencies: honeysuckle_language,
  ),
  include_directories: root,
  dependencies: honeysuckle_language,
)
