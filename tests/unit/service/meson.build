test_sources = files('animation.c', 'idle.c', 'view.c')
test_dependencies = config_dep
