subdir('environment')
subdir('examples')
subdir('sourceview')
subdir('desktop')

install_man('man/honeysuckle.1', 'man/hplc.1')
install_data('completion/hplc', install_dir: get_option('datadir') / 'bash-completion/completions')
install_data('neovim/honeysuckle.lua', install_dir: get_option('datadir') / 'honeysuckle/neovim')
