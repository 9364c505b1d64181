trace_sources = files('connection.c', 'model.c', 'reader.c', 'recording.c', 'trace.c')

trace = declare_dependency(
  link_with: static_library('trace', trace_sources,
    c_pch: gio_pch,
    include_directories: root,
    dependencies: honeysuckle_language,
  ),
  include_directories: root,
  dependencies: honeysuckle_language,
)
