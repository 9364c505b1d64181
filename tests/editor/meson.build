test('editor',
  executable('test-editor', 'commands.c', 'files.c', 'random.c', 'sheet.c', 'test-editor.c',
    dependencies: [support, editor_document],
  ),
  suite: 'editor',
  env: test_env,
  protocol: 'tap',
  timeout: 300,
)
