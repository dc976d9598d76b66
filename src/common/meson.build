# A folder may use only those before it.
subdir('base')
subdir('loop')
subdir('picture')
subdir('face')
subdir('parts')
subdir('states')
subdir('kit')
