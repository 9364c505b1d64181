runtime_abi = files('abi.h')
core_sources += files('real.c')
runtime_sources = files(
  'alternation.c',
  'balance.c',
  'census.c',
  'choice.c',
  'console.c',
  'debug.c',
  'events.c',
  'heap.c',
  'keeper.c',
  'keyboard.c',
  'main.c',
  'memory.c',
  'process.c',
  'real.c',
  'record.c',
  'report.c',
  'rings.c',
  'scheduler.c',
  'service.c',
  'snapshot.c',
  'string.c',
  'text.c',
  'thread.c',
  'timer.c',
  'watchman.c',
  'wiring.c',
)

# What programs are linked with, by tcc as well as by cc. It is the same in every kind of build.
runtime_library = static_library('honeysuckle-runtime', runtime_sources,
  pic: true,
  c_args: ['-fno-semantic-interposition', '-fvisibility=hidden', '-fno-stack-protector'],
  override_options: [
    'optimization=2',
    'debug=false',
    'b_sanitize=none',
    'b_coverage=false',
    'b_lto=false',
  ],
)
