support_arguments = [
  '-DHS_SOURCE_ROOT="@0@"'.format(meson.project_source_root()),
  '-DHS_BUILD_ROOT="@0@"'.format(meson.project_build_root()),
  '-DHS_SANITIZER_STATUS=@0@'.format(sanitizer_status),
]
seeds = declare_dependency(
  link_with: static_library('seed', 'seed.c', include_directories: root, dependencies: glib),
)
support = declare_dependency(
  link_with: static_library('support', 'expressions.c', 'support.c',
    c_args: support_arguments,
    dependencies: languages,
  ),
  compile_args: support_arguments,
  dependencies: [workspace, trace, seeds],
)

test('support', executable('test-support', 'test-support.c', dependencies: support),
  suite: ['support', 'unsanitized'],
  env: test_env,
  protocol: 'tap',
  timeout: 300,
)
tally = declare_dependency(
  link_with: static_library('tally', 'tally.c', dependencies: language_interface),
  dependencies: language_interface,
)
failing_disk = shared_module('failing-disk', 'failing-disk.c',
  c_args: '-U_FORTIFY_SOURCE',
  override_options: ['b_sanitize=none', 'b_coverage=false'],
)
