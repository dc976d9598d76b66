# Below /usr/local too, the wiring is in /etc, where the manual says that it is.
config_root = get_option('prefix') == '/usr/local' ? '/' : get_option('prefix')
config_path = config_root / get_option('sysconfdir') / 'oledd.conf'

oledd = executable(
  'oledd',
  files('config-file.c', 'daemon.c', 'main.c', 'options.c', 'reload.c'),
  c_args: '-DCONFIG_PATH="@0@"'.format(config_path),
  dependencies: [api_dep, config_dep],
  install: true,
)
