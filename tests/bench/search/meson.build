benchmark('search-schedules',
  executable('bench-search', 'bench-search.c', dependencies: support, build_by_default: false),
  env: test_env,
)
