subdir('lsp')
subdir('window')

# hplc/ is no meson subfolder, since the program takes that name in the build folder.
hplc_sources = files('hplc/check.c', 'hplc/invocation.c', 'hplc/main.c')
foreach name : ['build', 'draw', 'eval', 'explain', 'explore', 'fmt', 'run', 'skeleton']
  if import('fs').exists('hplc' / name + '.c')
    hplc_sources += files('hplc' / name + '.c')
  endif
endforeach

hplc = executable('hplc', hplc_sources, dependencies: [core, hvdl], install: true)
if import('fs').exists('window/main.c')
  honeysuckle = executable('honeysuckle', 'window/main.c', dependencies: window_dep, install: true)
endif
