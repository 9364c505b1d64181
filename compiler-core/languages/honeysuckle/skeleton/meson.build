honeysuckle_sources += files('conversation.c', 'level.c', 'process.c', 'skeleton.c', 'specified.c')
