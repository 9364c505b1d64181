go = find_program('go', required: false)
if go.found()
  floor = executable('floor', 'floor.c',
    override_options: ['optimization=2'],
    build_by_default: false,
  )
  nbody = executable('nbody', 'nbody.c',
    dependencies: cc.find_library('m'),
    override_options: ['optimization=2'],
    build_by_default: false,
  )
  benchmark('programs', go,
    args: ['run', './compare', hplc.full_path(), floor.full_path(), nbody.full_path()],
    depends: [hplc, floor, nbody],
    workdir: meson.current_source_dir(),
    suite: 'runtime',
  )
endif
