subdir('gesture')
