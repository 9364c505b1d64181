subdir('editor')
subdir('diagram')
