# What every language stands on, and all that the rest of the product knows of one.
language_interface = declare_dependency(
  link_with: static_library('language-interface',
    'assistance.c',
    'evaluation.c',
    'program.c',
    'report.c',
    'result.c',
    include_directories: root,
    dependencies: backend,
  ),
  dependencies: backend,
)

subdir('honeysuckle')

built_in_languages = [honeysuckle_language]
languages = declare_dependency(
  link_with: static_library('language-registry', 'registry.c', dependencies: built_in_languages),
  dependencies: built_in_languages,
)
