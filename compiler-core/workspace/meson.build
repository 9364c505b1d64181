workspace = declare_dependency(
  link_with: static_library('workspace', 'analyses.c', 'output.c', 'request.c', 'watching.c', 'workspace.c',
    dependencies: languages,
  ),
  dependencies: languages,
)
