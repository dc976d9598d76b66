wear_lib = static_library(
  'wear',
  files('life.c', 'map.c', 'record.c', 'wear.c'),
  c_args: cc.get_supported_arguments('-ftree-vectorize', '-fvect-cost-model=dynamic'),
  dependencies: [driver_dep, zlib],
)
wear_dep = declare_dependency(link_with: wear_lib, dependencies: [driver_dep, zlib])
