foreach name : ['workspace', 'table']
  test(name, executable('test-' + name, 'test-' + name + '.c', dependencies: [support, tally]),
    suite: 'workspace',
    env: test_env,
    protocol: 'tap',
  )
endforeach
