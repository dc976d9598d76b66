if not mosquitto.found()
  subdir_done()
endif

oledd_mqtt = executable(
  'oledd-mqtt',
  files('discovery.c', 'gesture.c', 'main.c', 'relay.c', 'retained.c', 'topics.c'),
  dependencies: [bridge_dep, broker_dep, mosquitto, zlib],
  install: true,
  install_rpath: liboledd_rpath,
)

configure_file(
  input: 'oledd-mqtt.service.in',
  output: 'oledd-mqtt.service',
  configuration: bridge_unit_settings,
  install_dir: 'lib/systemd/system',
)
