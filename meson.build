project('honeysuckle', 'c',
  version: '0.1.0',
  meson_version: '>= 1.0.0',
  default_options: ['c_std=c11', 'warning_level=2', 'werror=true', 'buildtype=debugoptimized'],
)

cc = meson.get_compiler('c')
gnome = import('gnome')
i18n = import('i18n')

add_project_arguments(
  '-D_GNU_SOURCE',
  '-DGETTEXT_PACKAGE="honeysuckle"',
  '-DHS_VERSION="@0@"'.format(meson.project_version()),
  language: 'c',
)

if get_option('fuzzing')
  add_project_arguments('-fsanitize=fuzzer-no-link', language: 'c')
endif

root = include_directories('.')
math = cc.find_library('m')
threads = dependency('threads')
glib = dependency('glib-2.0', version: '>= 2.74', include_type: 'system')
gio = dependency('gio-unix-2.0', include_type: 'system')
json = dependency('json-glib-1.0', include_type: 'system')
pangocairo = dependency('pangocairo', include_type: 'system')
graphviz = dependency('libgvc', include_type: 'system')
gtk = dependency('gtk4', version: '>= 4.8', include_type: 'system')
adwaita = dependency('libadwaita-1', version: '>= 1.2', include_type: 'system')
sourceview = dependency('gtksourceview-5', include_type: 'system')

gio_pch = meson.project_source_root() / 'compiler-core/base/pch/gio-pch.h'
adwaita_pch = meson.project_source_root() / 'hvdl/pch/adwaita-pch.h'

subdir('po')
subdir('data')
subdir('compiler-core/base')
subdir('verifier')
subdir('compiler-core')
subdir('hvdl')
subdir('editor')
subdir('app')
if get_option('tests')
  subdir('tests')
endif
