test('corpus', executable('test-corpus', 'test-corpus.c', 'targets.c', dependencies: [support, lsp]),
  suite: 'fuzz',
  env: test_env,
  protocol: 'tap',
  timeout: 300,
)

if get_option('fuzzing')
  executable('fuzzer', 'fuzzer.c', 'targets.c', dependencies: lsp, link_args: '-fsanitize=fuzzer')
endif
