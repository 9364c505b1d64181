# Each test starts a display of its own. With HS_SCREENSHOTS=FOLDER, the tests leave pictures there.
harness_deps = [
  adwaita,
  math,
  seeds,
  dependency('gtk4-x11', include_type: 'system'),
  dependency('cairo-xlib', include_type: 'system'),
]
window_harness = declare_dependency(
  link_with: static_library('harness',
    'harness-display.c',
    'harness-find.c',
    'harness-input.c',
    include_directories: root,
    dependencies: harness_deps,
  ),
  include_directories: root,
  dependencies: harness_deps,
)
app_harness = declare_dependency(
  link_with: static_library('harness-app', 'harness-app.c',
    dependencies: [window_dep.partial_dependency(compile_args: true, includes: true), harness_deps],
  ),
  dependencies: [window_harness, window_dep],
)
window_test = {'suite': 'window', 'env': test_env, 'protocol': 'tap', 'timeout': 600}

test('harness', executable('test-harness', 'test-harness.c', dependencies: window_harness),
  kwargs: window_test,
)

test('desktop-files', find_program('test-desktop-files.sh'),
  args: [desktop_file, metainfo_file, mime_file, schema_file],
  suite: 'window',
  env: test_env,
  protocol: 'tap',
)

subdir('app')
