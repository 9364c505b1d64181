generator = declare_dependency(
  link_with: static_library('generator',
    'clauses.c',
    'generate.c',
    'network.c',
    'process.c',
    'provider.c',
    'system.c',
    'work.c',
    dependencies: random_code,
  ),
  dependencies: random_code,
)

# trial.c is linked as an object, so that its hs_check_is_on() is taken before the verifier's.
test_generated = executable('test-generated', 'test-generated.c', 'shrink.c', 'trial.c',
  dependencies: generator,
)
test_checks = executable('test-checks', 'test-checks.c', 'trial.c', dependencies: generator)
