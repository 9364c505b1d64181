app_test = {'suite': 'app', 'protocol': 'tap', 'depends': hplc, 'timeout': 300}

foreach name : ['hplc', 'eval']
  test(name, executable('test-' + name, 'test-' + name + '.c', dependencies: support),
    env: test_env,
    kwargs: app_test,
  )
endforeach
foreach name : ['lsp', 'lsp-clients']
  test(name,
    executable('test-' + name, 'test-' + name + '.c', 'lsp-session.c', dependencies: [support, lsp, tally]),
    env: test_env,
    kwargs: app_test,
  )
endforeach
test('writing', executable('test-writing', 'test-writing.c', dependencies: [support, editor_document]),
  env: test_env,
  kwargs: app_test + {'depends': [hplc, failing_disk]},
)
test('install', find_program('test-install'),
  args: meson.project_build_root(),
  env: test_env,
  kwargs: app_test,
)

test('translations', find_program('../../po/update'), args: '--check', suite: ['app', 'unsanitized'])

neovim = find_program('nvim', required: false, disabler: true)
neovim_env = test_env
neovim_env.prepend('PATH', meson.project_build_root() / 'app')
neovim_env.set('XDG_CACHE_HOME', meson.current_build_dir())
test('neovim', neovim,
  args: ['--headless', '-n', '-i', 'NONE', '--noplugin',
         '-u', files('../../data/neovim/honeysuckle.lua'), '-S', files('neovim.lua')],
  env: neovim_env,
  kwargs: app_test,
)
