bridge_lib = static_library(
  'bridge',
  files('base64.c', 'command.c', 'face-message.c', 'program.c', 'queue.c', 'upstream.c'),
  dependencies: [liboledd_dep, formats_dep, face_dep, loop_dep, json_c],
)
bridge_dep = declare_dependency(
  link_with: bridge_lib,
  dependencies: [liboledd_dep, formats_dep, face_dep, loop_dep, json_c],
)

bridge_unit_settings = {
  'bindir': get_option('prefix') / get_option('bindir'),
  'sysconfdir': fs.parent(config_path),
  'confinement': fs.read('confinement.conf').strip(),
}
