subdir('environment')
subdir('examples')
subdir('sourceview')
subdir('desktop')
