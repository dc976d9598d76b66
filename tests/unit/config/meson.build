test_sources = files('config.c')
test_dependencies = config_dep
