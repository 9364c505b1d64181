emit_prelude = files('prelude.h')
backend_sources += files('data.c', 'diamond.c', 'emit.c', 'instruction.c', 'operand.c', 'routine.c')
