bench_check = executable('bench-check', 'bench-check.c', 'inputs.c',
  dependencies: support,
  build_by_default: false,
)
foreach table : ['scaling', 'limits']
  benchmark('check-' + table, bench_check, args: table, depends: hplc)
endforeach
