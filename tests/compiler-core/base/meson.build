foreach name : ['arena', 'graph', 'replace', 'text']
  test(name, executable('test-' + name, 'test-' + name + '.c', dependencies: support),
    suite: 'base',
    env: test_env,
    protocol: 'tap',
  )
endforeach
