# The run time travels inside the compiler, so an installed one has nothing to look for.
runtime_object = custom_target('runtime-object',
  input: runtime_library,
  output: 'runtime.o',
  command: cc.cmd_array() + ['-r', '-nostdlib', '-Wl,--whole-archive', '@INPUT@', '-o', '@OUTPUT@'],
)

embed = find_program('embed.sh')
foreach name, input : {'runtime': runtime_object, 'headers': runtime_abi + emit_prelude}
  backend_sources += custom_target('embedded-' + name,
    input: input,
    output: 'embedded-@0@.c'.format(name),
    command: [embed, 'hs_embedded_' + name, '@INPUT@'],
    capture: true,
  )
endforeach

backend_sources += files('cc.c', 'driver.c', 'memory-file.c', 'search.c', 'tcc.c')
backend_dependencies += [cc.find_library('tcc', has_headers: 'libtcc.h'), dependency('dl'), threads]
