test('assist', executable('test-assist', 'test-assist.c', dependencies: support),
  suite: 'assist',
  env: test_env,
  protocol: 'tap',
)
