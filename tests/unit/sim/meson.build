test_sources = files('bus.c', 'modules.c', 'power.c', 'rocker.c', 'script.c', 'ssd0323.c', 'ssd1331.c')
test_dependencies = [sim_dep, driver_dep]
