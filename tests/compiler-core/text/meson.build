foreach name : ['arena']
  test(name, executable('test-' + name, 'test-' + name + '.c', dependencies: core),
    suite: 'text',
    env: test_env,
    protocol: 'tap',
  )
endforeach
