thetaset_add_program_tests(cli
  test_cliques.py test_commands.py test_failures.py test_known_traps.py test_sets.py
  test_signals.py)
