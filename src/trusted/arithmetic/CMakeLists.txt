thetaset_add_module(arithmetic USES support)
