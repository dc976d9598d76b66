oledctl = executable(
  'oledctl',
  files(
    'command.c',
    'complete.c',
    'content.c',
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
    'status.c',
    'store.c',
    'stream.c',
    'terminal.c',
    'verbs.c',
    'view-screen.c',
    'view-sheet.c',
    'view.c',
    'watch.c',
  ),
  dependencies: [liboledd_dep, formats_dep, sheet_dep, deck_dep, json_c],
  install: true,
)

install_data(
  'completion/oledctl.bash',
  rename: 'oledctl',
  install_dir: get_option('datadir') / 'bash-completion/completions',
)
install_data('completion/_oledctl', install_dir: get_option('datadir') / 'zsh/site-functions')
