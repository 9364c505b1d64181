# What every language stands on, and all that the rest of the product knows of one.
language_interface = declare_dependency(
  link_with: static_library('language-interface', 'report.c', 'result.c',
    include_directories: root,
    dependencies: backend,
  ),
  dependencies: backend,
)

subdir('honeysuckle')
