api_lib = static_library(
  'api',
  files(
    'access.c',
    'dbus/call.c',
    'dbus/dbus.c',
    'dbus/fields.c',
    'dbus/logind.c',
    'dbus/manager.c',
    'dbus/panel.c',
    'dbus/peer.c',
    'kit/emulator.c',
    'kit/kit.c',
    'kit/outgoing.c',
    'kit/port.c',
    'kit/tty.c',
    'socket/connection.c',
    'socket/framing.c',
    'socket/output.c',
    'socket/server.c',
  ),
  dependencies: service_dep,
)
api_dep = declare_dependency(link_with: api_lib, dependencies: service_dep)
