test_sources = files('engine.c', 'manual.c', 'model.c', 'rules.c', 'stage.c')
test_dependencies = engine_dep
