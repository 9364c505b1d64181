foreach name : ['passes', 'validate']
  test('ir-' + name, executable('test-ir-' + name, 'test-' + name + '.c', dependencies: support),
    env: test_env,
    protocol: 'tap',
    suite: 'language',
    timeout: 300,
  )
endforeach
