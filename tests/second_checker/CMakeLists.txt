thetaset_add_program_tests(second_checker
  test_agreement.py test_known_verdicts.py test_restrictions.py)
