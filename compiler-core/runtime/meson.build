runtime_abi = files('abi.h')
# The evaluator writes a Real with the run time's own code.
runtime_real = files('values/real.c')
runtime_sources = files(
  'services/process-tree.c',
  'debug/debug.c',
  'debug/events.c',
  'debug/record.c',
  'debug/report.c',
  'debug/snapshot.c',
  'devices/console.c',
  'devices/device.c',
  'devices/keyboard.c',
  'devices/watchman.c',
  'main.c',
  'scheduler/balance.c',
  'scheduler/monitor.c',
  'scheduler/process.c',
  'scheduler/scheduler.c',
  'scheduler/thread.c',
  'scheduler/timer.c',
  'services/alternation.c',
  'services/choice.c',
  'services/termination.c',
  'services/service.c',
  'services/wiring.c',
  'values/heap.c',
  'values/block.c',
  'values/real.c',
  'values/string.c',
  'values/text.c',
)

# What programs are linked with, by tcc as well as by cc. It is the same in every kind of build.
runtime_library = static_library('honeysuckle-runtime', runtime_sources,
  pic: true,
  include_directories: root,
  c_args: ['-fno-semantic-interposition', '-fvisibility=hidden', '-fno-stack-protector'],
  override_options: [
    'optimization=2',
    'debug=false',
    'b_sanitize=none',
    'b_coverage=false',
    'b_lto=false',
  ],
)
