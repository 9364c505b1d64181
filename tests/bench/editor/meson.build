benchmark('editor',
  executable('bench-editor', 'bench-editor.c', dependencies: app_harness, build_by_default: false),
  timeout: 0,
)
