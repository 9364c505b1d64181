core_sources += files('arena.c', 'diagnostic.c', 'encoding.c', 'fold.c', 'source.c')
