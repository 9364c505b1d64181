# The run time and some programs are built again with a sanitizer: the build's own if it has one,
# else ThreadSanitizer.
sanitizer = get_option('b_sanitize') == 'none' ? ['-fsanitize=thread'] : []
sanitized_runtime = static_library('sanitized-runtime', runtime_sources,
  c_args: sanitizer,
  override_options: ['optimization=1'],
)

sanitized_programs = []
foreach name, folder : {
  'stress': 'programs',
  'choices': '../../cases/running',
  'configured-chain': '../../cases/running',
  'feedback-ring': '../../cases/running',
  'interruptions': '../../cases/running',
}
  emitted = custom_target(name + '.c',
    input: folder / name + '.hpl',
    output: name + '.c',
    command: [hplc, 'build', '@INPUT@', '--emit-c', '-o', '@OUTPUT@'],
  )
  sanitized_programs += executable(name, emitted,
    c_args: sanitizer + ['-w'],
    link_args: sanitizer,
    link_with: sanitized_runtime,
    dependencies: [math, threads],
    override_options: ['optimization=0'],
  )
endforeach

test('runtime', executable('test-runtime', 'test-runtime.c', dependencies: support),
  args: sanitized_programs,
  env: test_env,
  protocol: 'tap',
  suite: 'runtime',
  timeout: 120,
)
