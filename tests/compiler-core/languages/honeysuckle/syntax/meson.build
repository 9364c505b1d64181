foreach name : ['format', 'forms']
  test(name, executable('test-' + name, 'test-' + name + '.c', dependencies: support),
    suite: 'syntax',
    env: test_env,
    protocol: 'tap',
    timeout: 300,
  )
endforeach
