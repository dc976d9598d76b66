# What needs no connection, which the unit tests and the fuzzer take even without the program.
companion_dep = declare_dependency(
  link_with: static_library(
    'companion',
    files('layout.c', 'message.c', 'releases.c'),
    dependencies: bridge_dep,
    build_by_default: false,
  ),
  dependencies: bridge_dep,
)
if get_option('companion').disabled()
  subdir_done()
endif

executable(
  'oledd-companion',
  files('dimmer.c', 'incoming.c', 'main.c', 'painter.c', 'server.c', 'surface.c', 'switches.c'),
  dependencies: companion_dep,
  install: true,
  install_rpath: liboledd_rpath,
)

configure_file(
  input: 'oledd-companion.service.in',
  output: 'oledd-companion.service',
  configuration: bridge_unit_settings,
  install_dir: 'lib/systemd/system',
)
