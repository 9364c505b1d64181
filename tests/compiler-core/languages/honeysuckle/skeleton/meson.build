test('skeleton',
  executable('test-skeleton', 'test-skeleton.c', '../design/random-design.c', dependencies: support),
  suite: 'design',
  env: test_env,
  depends: hplc,
  protocol: 'tap',
  timeout: 180,
)
