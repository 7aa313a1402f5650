thetaset_add_module(reduce USES evidence)
