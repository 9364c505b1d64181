honeysuckle_sources += files('datum.c', 'eval.c', 'machine.c', 'primitive.c')
honeysuckle_sources += runtime_real
