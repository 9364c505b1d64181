subdir('lsp')
subdir('hplc')
subdir('window')
