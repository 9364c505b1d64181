benchmark('check-against-spin',
  executable('bench-spin', 'bench-spin.c', dependencies: support, build_by_default: false),
  env: test_env,
  depends: hplc,
  timeout: 0,
)
