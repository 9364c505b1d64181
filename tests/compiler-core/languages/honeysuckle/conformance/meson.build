language_test = {'suite': 'language', 'protocol': 'tap', 'timeout': 600, 'depends': hplc}
# These exercise generated programs, to which a sanitized hplc adds nothing.
program_test = language_test + {'suite': ['language', 'unsanitized']}
test_cases = executable('test-cases', 'test-cases.c', dependencies: support)

test('cases', test_cases, env: test_env, kwargs: language_test)
test('cases-built', test_cases, args: 'build', env: test_env, kwargs: program_test)
foreach workers : ['1', '8']
  workers_env = test_env
  workers_env.set('HONEYSUCKLE_THREADS', workers)
  test('cases-on-@0@-workers'.format(workers), test_cases,
    args: 'run',
    env: workers_env,
    kwargs: program_test,
  )
endforeach

test('docs', executable('test-docs', 'test-docs.c', dependencies: support),
  env: test_env,
  kwargs: language_test,
)
