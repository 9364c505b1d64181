test('gestures',
  executable('test-gestures', 'test-gestures.c', 'random-walk.c', gesture_sources, dependencies: [hvdl, support]),
  suite: 'gesture',
  env: test_env,
  protocol: 'tap',
  timeout: 180,
)
