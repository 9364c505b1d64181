# base/ is entered from the top, since verifier/ stands on it.
subdir('runtime')
subdir('backend')
subdir('languages')
subdir('trace')
subdir('workspace')
