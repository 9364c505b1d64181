foreach name : ['arena', 'text']
  test(name, executable('test-' + name, 'test-' + name + '.c', dependencies: support),
    suite: 'text',
    env: test_env,
    protocol: 'tap',
  )
endforeach
