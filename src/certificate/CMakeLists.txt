thetaset_add_module(certificate USES evidence definite)
