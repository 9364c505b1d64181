core_sources += files('datum.c', 'eval.c', 'machine.c', 'primitive.c')
