subdir('lsp')
subdir('window')

# hplc/ is no meson subfolder, since the program takes that name in the build folder.
hplc_sources = files(
  'hplc/build.c',
  'hplc/check.c',
  'hplc/draw.c',
  'hplc/eval.c',
  'hplc/explain.c',
  'hplc/explore-code.c',
  'hplc/explore.c',
  'hplc/fmt.c',
  'hplc/invocation.c',
  'hplc/lsp.c',
  'hplc/main.c',
  'hplc/run.c',
  'hplc/skeleton.c',
)

hplc = executable('hplc', hplc_sources, dependencies: [workspace, hvdl, lsp], install: true)
honeysuckle = executable('honeysuckle', 'window/main.c', dependencies: window_dep, install: true)
alias_target('product', hplc, honeysuckle, translations)
