test_sources = files('events.c', 'failures.c', 'peer.c', 'requests.c')
test_dependencies = [liboledd_dep, base_dep]
