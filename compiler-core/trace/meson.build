core_sources += files('model.c', 'reader.c', 'trace.c')
