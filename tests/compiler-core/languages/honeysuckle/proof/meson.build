generator = declare_dependency(
  link_with: static_library('generator',
    'clauses.c',
    'generate.c',
    'network.c',
    'outside.c',
    'process.c',
    'provider.c',
    'reference.c',
    'replicas.c',
    'stopping.c',
    'system.c',
    'work.c',
    dependencies: random_code,
  ),
  dependencies: random_code,
)

# trial.c is linked as an object, so that its hs_check_is_on() is taken before the verifier's.
foreach name, sources : {
  'generated': ['shrink.c'],
  'mutated': ['extract.c', 'mutate.c', 'outline.c', 'shrink.c'],
  'checks': [],
  'services': [
    'service-ends.c',
    'service-grammar.c',
    'service-program.c',
    'service-values.c',
    'shrink.c',
  ],
}
  test(name,
    executable('test-' + name, 'test-' + name + '.c', 'trial.c', 'losses.c', sources,
      dependencies: generator,
    ),
    env: test_env,
    protocol: 'tap',
    suite: 'proof',
    timeout: 600,
  )
endforeach
