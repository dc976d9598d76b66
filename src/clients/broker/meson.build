# The runner loads it when it is first needed.
mosquitto = dependency('libmosquitto', version: '>= 2.0', include_type: 'system', required: get_option('mqtt'))
broker_lib = static_library(
  'broker',
  files('broker.c', 'settings.c'),
  c_args: '-DHAVE_MQTT=@0@'.format(mosquitto.found().to_int()),
  dependencies: [client_side, loop_dep, mosquitto.partial_dependency(compile_args: true, includes: true)],
)
broker_dep = declare_dependency(link_with: broker_lib, dependencies: [client_side, base_dep])
