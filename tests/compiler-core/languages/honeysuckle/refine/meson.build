# The generator in ../proof is built on these too.
random_code = declare_dependency(
  link_with: static_library('random-code', 'code.c', 'protocol.c', dependencies: support),
  dependencies: support,
)

test('proof',
  executable('test-proof', 'test-proof.c', 'random-program.c', dependencies: random_code),
  env: test_env,
  protocol: 'tap',
  suite: 'refine',
  timeout: 300,
)

test(
  'intervals',
  executable('test-intervals', 'test-intervals.c', dependencies: random_code),
  env: test_env,
  protocol: 'tap',
  suite: 'refine',
)
