test_env = environment({
  'G_TEST_SRCDIR': meson.current_source_dir(),
  'G_TEST_BUILDDIR': meson.current_build_dir(),
  'G_DEBUG': 'gc-friendly,fatal-criticals',
  'G_SLICE': 'always-malloc',
  'LC_ALL': 'C.UTF-8',
  'LANGUAGE': '',
})

# A sanitizer's usual status is 1, which is also how hplc refuses a program. No part of the product
# exits with this one. Options in the caller's environment come after these, and so prevail.
sanitizer_status = 66
foreach name, options : {
  'ASAN': '',
  'LSAN': ':print_suppressions=0:suppressions=' + meson.current_source_dir() / 'leaks.supp',
  'TSAN': '',
  'UBSAN': ':halt_on_error=1:print_stacktrace=1',
}
  test_env.prepend(name + '_OPTIONS', 'exitcode=@0@@1@'.format(sanitizer_status, options))
endforeach

test('dev', find_program('test-dev'), suite: ['support', 'unsanitized'], protocol: 'tap', timeout: 600)

subdir('support')
test('layers', find_program('test-layers'), suite: 'layers', protocol: 'tap')
test('writers', find_program('test-writers'), suite: 'layers', protocol: 'tap')

subdir('verifier')
subdir('compiler-core')
subdir('hvdl')
subdir('editor')
subdir('app')
subdir('fuzz')
subdir('window')
subdir('bench')
