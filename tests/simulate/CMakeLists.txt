ledsim_add_tests()
