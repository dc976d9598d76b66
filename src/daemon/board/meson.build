libgpiod = dependency(
  'libgpiod',
  version: {'auto': ['>= 1.6'], '1': ['>= 1.6', '< 2'], '2': ['>= 2']}[get_option('libgpiod')],
)

board_lib = static_library(
  'board',
  files(
    'board.c',
    'channel.c',
    'domain.c',
    'linux/claim.c',
    'linux/find.c',
    libgpiod.version().version_compare('>= 2') ? 'linux/gpio-v2.c' : 'linux/gpio-v1.c',
    'linux/i2cdev.c',
    'linux/inspect.c',
    'linux/link.c',
    'linux/node.c',
    'linux/spidev.c',
    'pin.c',
    'runner.c',
    'safe-off.c',
    'sequencer.c',
    'slot.c',
    'worker.c',
  ),
  dependencies: [driver_dep, libgpiod],
)
board_dep = declare_dependency(link_with: board_lib, dependencies: [driver_dep, libgpiod])
