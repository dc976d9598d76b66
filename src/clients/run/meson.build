executable(
  'oledd-run',
  files(
    'actions.c',
    'changes.c',
    'commands.c',
    'feeds.c',
    'file-watch.c',
    'journal.c',
    'keyboard.c',
    'main.c',
    'mirror.c',
    'readings.c',
    'runner.c',
    'shell.c',
  ),
  dependencies: [bridge_dep, deck_dep, evdev_dep],
  install: true,
  install_rpath: liboledd_rpath,
  install_dir: get_option('libexecdir'),
)

foreach unit, folder : {'oledd-run.service': 'user', 'oledd-run@.service': 'system'}
  configure_file(
    input: unit + '.in',
    output: unit,
    configuration: {'bindir': get_option('prefix') / get_option('bindir')},
    install_dir: 'lib/systemd' / folder,
  )
endforeach

# Always wanted, since it does nothing unless oledd-run is running.
install_data('oledd-run-desktop.service', install_dir: 'lib/systemd/user')
install_symlink(
  'oledd-run-desktop.service',
  pointing_to: '../oledd-run-desktop.service',
  install_dir: 'lib/systemd/user/graphical-session.target.wants',
)
