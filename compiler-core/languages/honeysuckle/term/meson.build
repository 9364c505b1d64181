honeysuckle_sources += files('class.c', 'datum.c', 'machine.c', 'primitive.c', 'term.c')
honeysuckle_sources += runtime_real
