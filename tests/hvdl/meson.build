subdir('gesture')

test('diagram',
  executable('test-hvdl', 'pictures.c', 'test-calm.c', 'test-export.c', 'test-hvdl.c',
    'test-legible.c', 'test-notation.c',
    dependencies: [hvdl, support],
  ),
  suite: 'hvdl',
  env: test_env,
  protocol: 'tap',
  depends: hplc,
  timeout: 300,
)
