test('trace', executable('test-trace', 'test-trace.c', dependencies: support),
  env: test_env,
  protocol: 'tap',
  suite: 'trace',
)
