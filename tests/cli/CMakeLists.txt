thetaset_add_program_tests(cli commands_test.py failures_test.py known_traps_test.py signals_test.py)
