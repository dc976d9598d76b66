test_sources = files('animation.c', 'idle.c', 'adapter.c')
test_dependencies = config_dep
