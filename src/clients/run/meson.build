readings_dep = declare_dependency(
  link_with: static_library('readings', files('network.c', 'plain-text.c', 'readings.c'), dependencies: deck_dep),
  dependencies: deck_dep,
)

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
    'runner.c',
    'shell.c',
    'topics.c',
    'typist.c',
  ),
  dependencies: [bridge_dep, evdev_dep, readings_dep],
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
