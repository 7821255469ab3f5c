assert new File(basedir, 'build.log').text.count(' in host.HostTest') == 2
