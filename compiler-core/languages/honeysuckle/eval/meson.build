honeysuckle_sources += files('eval.c')
