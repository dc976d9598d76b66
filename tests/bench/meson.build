benchmark(
  'updates',
  executable('bench-updates', 'scenes.c', 'stand.c', 'updates.c', dependencies: [driver_dep, sim_dep]),
  timeout: 300,
)

benchmark(
  'live',
  executable('bench-live', 'live.c', 'scenes.c', dependencies: [json_c, liboledd_dep, driver_dep]),
  args: oledd,
  timeout: 300,
)
