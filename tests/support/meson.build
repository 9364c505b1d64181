support_arguments = [
  '-DHS_SOURCE_ROOT="@0@"'.format(meson.project_source_root()),
  '-DHS_BUILD_ROOT="@0@"'.format(meson.project_build_root()),
]
seeds = declare_dependency(
  link_with: static_library('seed', 'seed.c', include_directories: root, dependencies: glib),
)
support = declare_dependency(
  link_with: static_library('support', 'support.c', c_args: support_arguments, dependencies: core),
  compile_args: support_arguments,
  dependencies: [core, seeds],
)
