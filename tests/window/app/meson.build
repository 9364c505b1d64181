test_window = executable('test-window',
  'chrome.c',
  'deadlock.c',
  'drawing.c',
  'files.c',
  'folding.c',
  'frames.c',
  'languages.c',
  'main-job.c',
  'monkey.c',
  'navigation.c',
  'running.c',
  'test-window.c',
  'tutorial.c',
  c_pch: adwaita_pch,
  dependencies: [app_harness, tally],
)

foreach group : ['main-job', 'files', 'folding', 'frames', 'drawing', 'running', 'deadlock', 'navigation', 'chrome', 'tutorial', 'languages']
  test(group, test_window, args: ['-p', '/window' / group], depends: honeysuckle, kwargs: window_test)
endforeach

# A sanitized window is several times slower.
monkey_env = test_env
monkey_env.set('HS_ACTIONS', get_option('b_sanitize') == 'none' ? '2400' : '500')
test('monkey', test_window,
  args: ['-p', '/window/monkey'],
  priority: 1,
  kwargs: window_test + {'env': monkey_env},
)
