# Each stage adds to these.
core_sources = files('analysis.c', 'report.c')
core_dependencies = [gio, json, math, verifier]

subdir('text')
subdir('syntax')
subdir('check')
subdir('eval')
subdir('design')
subdir('refine')
subdir('ir')
subdir('runtime')
subdir('emit')
subdir('driver')
subdir('trace')
subdir('skeleton')
subdir('assist')

core = declare_dependency(
  link_with: static_library('compiler-core', core_sources,
    c_pch: gio_pch,
    include_directories: root,
    dependencies: core_dependencies,
  ),
  include_directories: root,
  dependencies: core_dependencies,
)
