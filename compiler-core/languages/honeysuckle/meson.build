# Each stage adds to these.
honeysuckle_sources = files(
  'analysis.c',
  'confirm.c',
  'context.c',
  'exports.c',
  'honeysuckle.c',
  'verdict.c',
)

subdir('syntax')
subdir('term')
subdir('check')
subdir('eval')
subdir('design')
subdir('refine')
subdir('lower')
subdir('skeleton')
subdir('assist')

honeysuckle_language = declare_dependency(
  link_with: static_library('honeysuckle-language', honeysuckle_sources,
    c_pch: gio_pch,
    include_directories: root,
    dependencies: [language_interface, verifier],
  ),
  include_directories: root,
  dependencies: [language_interface, verifier],
)
