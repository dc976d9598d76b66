test_sources = files('engine.c', 'manual.c')
test_dependencies = engine_dep
