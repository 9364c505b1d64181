designs = declare_dependency(
  link_with: static_library('test-designs', 'designs.c', 'literal-model.c', 'literal-rules.c',
    dependencies: verifier,
  ),
  dependencies: [verifier, seeds],
)

foreach name : ['rules', 'explore', 'properties', 'spin']
  test('verifier-' + name, executable('test-' + name, 'test-' + name + '.c', dependencies: designs),
    suite: 'verifier',
    env: test_env,
    protocol: 'tap',
    timeout: 180,
  )
endforeach
