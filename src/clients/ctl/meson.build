# The web page lays panels out as oledctl does.
grid_dep = declare_dependency(sources: files('grid.c'), dependencies: libm)

oledctl = executable(
  'oledctl',
  files(
    'block.c',
    'command.c',
    'complete.c',
    'control.c',
    'ctl.c',
    'deck.c',
    'help.c',
    'kit-folder.c',
    'kit.c',
    'life.c',
    'main.c',
    'output.c',
    'panels.c',
    'pictures.c',
    'show.c',
    'status.c',
    'store.c',
    'stream.c',
    'terminal.c',
    'values.c',
    'verbs.c',
    'view-sheet.c',
    'view-terminal.c',
    'view.c',
    'watch.c',
  ),
  c_args: '-DCONFIG_PATH="@0@"'.format(config_path),
  dependencies: [liboledd_dep, formats_dep, sheet_dep, deck_dep, grid_dep, json_c],
  install: true,
  install_rpath: liboledd_rpath,
)

install_data(
  'completion/oledctl.bash',
  rename: 'oledctl',
  install_dir: get_option('datadir') / 'bash-completion/completions',
)
install_data('completion/_oledctl', install_dir: get_option('datadir') / 'zsh/site-functions')
