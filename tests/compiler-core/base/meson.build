foreach name : ['arena', 'graph', 'text']
  test(name, executable('test-' + name, 'test-' + name + '.c', dependencies: support),
    suite: 'base',
    env: test_env,
    protocol: 'tap',
  )
endforeach
