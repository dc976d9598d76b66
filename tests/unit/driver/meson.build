test_sources = files('display.c', 'part.c')
test_dependencies = driver_dep
