test('proof',
  executable('test-proof', 'test-proof.c', 'code.c', 'protocol.c', 'random-program.c',
    dependencies: support,
  ),
  env: test_env,
  protocol: 'tap',
  suite: 'refine',
  timeout: 300,
)
