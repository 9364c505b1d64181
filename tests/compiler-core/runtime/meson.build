# The run time and some programs are built again with each sanitizer. A build that has its own
# sanitizer keeps to that.
sanitizers = {
  'thread': ['-fsanitize=thread'],
  'address': ['-fsanitize=address,undefined', '-fno-sanitize-recover=all'],
}
if get_option('b_sanitize') != 'none'
  sanitizers = {'own': []}
endif

emitted_programs = {}
foreach name, folder : {
  'stress': 'programs',
  'abandoned-making-parallel': '../../cases/running',
  'abandoned-while-watching': '../../cases/running',
  'choices': '../../cases/running',
  'configured-chain': '../../cases/running',
  'feedback-ring': '../../cases/running',
  'inner-guards-on-one-port': '../../cases/proof',
  'interruptions': '../../cases/running',
  'momentary-in-two-clauses': '../../cases/running',
  'preempted-guard-in-waking-when': '../../cases/running',
  'rebuilding': '../../cases/running',
  'structures': '../../cases/running',
}
  emitted_programs += {name: custom_target(name + '.c',
    input: folder / name + '.hpl',
    output: name + '.c',
    command: [hplc, 'build', '@INPUT@', '--emit-c', '-o', '@OUTPUT@'],
  )}
endforeach

sanitized_programs = []
misbehaving_programs = []
foreach sanitizer, flags : sanitizers
  sanitized_runtime = static_library('runtime-' + sanitizer, runtime_sources,
    include_directories: root,
    c_args: flags,
    override_options: ['optimization=0'],
  )
  misbehaving_programs += executable('misbehave-' + sanitizer, 'misbehave.c',
    include_directories: root,
    c_args: flags,
    link_args: flags,
    link_with: sanitized_runtime,
    dependencies: [math, threads],
  )
  foreach name, emitted : emitted_programs
    sanitized_programs += executable('@0@-@1@'.format(name, sanitizer), emitted,
      c_args: flags + ['-w'],
      link_args: flags,
      link_with: sanitized_runtime,
      dependencies: [math, threads],
      override_options: ['optimization=0'],
    )
  endforeach
endforeach

test('runtime', executable('test-runtime', 'test-runtime.c', dependencies: support),
  args: sanitized_programs,
  env: test_env,
  depends: hplc,
  protocol: 'tap',
  suite: ['runtime', 'unsanitized'],
  timeout: 120,
)

test('misbehaviour', executable('test-misbehaviour', 'test-misbehaviour.c', dependencies: support),
  args: misbehaving_programs,
  env: test_env,
  protocol: 'tap',
  suite: ['runtime', 'unsanitized'],
  timeout: 120,
)

test('input',
  executable('test-input', 'test-input.c', link_with: runtime_library, dependencies: [support, threads]),
  env: test_env,
  depends: hplc,
  protocol: 'tap',
  suite: 'runtime',
  timeout: 120,
)
