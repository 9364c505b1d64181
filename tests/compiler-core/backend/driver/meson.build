test('examples', executable('test-examples', 'test-examples.c', dependencies: support),
  env: test_env,
  depends: hplc,
  protocol: 'tap',
  suite: 'language',
  timeout: 120,
)

test('search', executable('test-search', 'test-search.c', dependencies: [support, trace]),
  env: test_env,
  depends: hplc,
  protocol: 'tap',
  suite: 'runtime',
  timeout: 300,
)
