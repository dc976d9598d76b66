test_sources = files('access.c')
test_dependencies = api_dep
test_link_args = ['-Wl,--wrap=getpwuid_r,--wrap=getgrouplist,--wrap=getgrnam']
