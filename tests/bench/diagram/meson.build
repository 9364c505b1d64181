benchmark('diagram',
  executable('bench-diagram', 'bench-diagram.c', dependencies: hvdl, build_by_default: false),
  timeout: 0,
)
