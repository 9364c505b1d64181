benchmark('check-scaling',
  executable('bench-check', 'bench-check.c', dependencies: support, build_by_default: false),
  env: test_env,
  depends: hplc,
)
