test('examples', executable('test-examples', 'test-examples.c', dependencies: support),
  env: test_env,
  depends: hplc,
  protocol: 'tap',
  suite: 'language',
  timeout: 120,
)
