backend_sources = []
backend_dependencies = [base]

subdir('ir')
subdir('emit')
subdir('driver')

backend = declare_dependency(
  link_with: static_library('backend', backend_sources,
    c_pch: gio_pch,
    include_directories: root,
    dependencies: backend_dependencies,
  ),
  include_directories: root,
  dependencies: backend_dependencies,
)
