test('design',
  executable('test-design', 'test-design.c', 'properties.c', 'random-design.c',
    dependencies: support,
  ),
  suite: 'design',
  env: test_env,
  protocol: 'tap',
  timeout: 180,
)

test('wiring',
  executable('test-wiring', 'test-wiring.c', dependencies: support),
  suite: 'design',
  env: test_env,
  protocol: 'tap',
  timeout: 180,
)

test('sizes',
  executable('test-sizes', 'test-sizes.c', 'sized-program.c', dependencies: support),
  suite: 'design',
  env: test_env,
  protocol: 'tap',
  timeout: 180,
)
