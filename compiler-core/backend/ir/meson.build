backend_sources += files(
  'borrowing.c',
  'builder.c',
  'ir.c',
  'liveness.c',
  'prepare.c',
  'ranges.c',
  'storage.c',
  'tails.c',
)
