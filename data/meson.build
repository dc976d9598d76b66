prefix = get_option('prefix')
datadir = get_option('datadir')

# systemd and udev look in lib/ below /usr and /usr/local, whatever libdir is.
configure_file(
  input: 'systemd/oledd.service.in',
  output: 'oledd.service',
  configuration: {'bindir': prefix / get_option('bindir')},
  install_dir: 'lib/systemd/system',
)
install_data('systemd/sysusers.conf', rename: 'oledd.conf', install_dir: 'lib/sysusers.d')
install_data('udev/60-oledd.rules', install_dir: 'lib/udev/rules.d')

# The bus reads policies from /usr/share and /etc, but not from /usr/local/share.
install_data(
  'dbus/org.oledd.Daemon1.conf',
  install_dir: (prefix == '/usr' ? datadir : fs.parent(config_path)) / 'dbus-1/system.d',
)
install_data(
  'dbus/org.oledd.Manager1.xml',
  'dbus/org.oledd.Panel1.xml',
  install_dir: datadir / 'dbus-1/interfaces',
)

install_data(
  '../conf/i2c-module.conf',
  '../conf/module-with-joystick.conf',
  '../conf/raspberry-pi-kit.conf',
  '../conf/sixteen-keys.conf',
  install_dir: datadir / 'doc/oledd/examples',
)
meson.add_install_script('install-config', files('../conf/oledd.conf'), config_path)
if prefix in ['/usr', '/usr/local'] and not meson.is_cross_build()
  meson.add_install_script('activate')
endif
