"""Step 2 of the paper: find the degrees M_i by balancing the highest powers of T, site by site.

A degree is the order of a pole. tanh(xi + p.d) has its pole at a different xi for each site p, so each term has an
order at each site that is linear in the M_i (`orders`). The terms of one order form a level, whose leading coefficient
may or may not be able to vanish (`leading`). At each site the highest level must vanish or tie with another (`sites`),
which cuts the space of degrees into convex polyhedra. From these come the paper's rule, and the proof that a
system has no solution of any degree (`balance`). The search tries each vector of its `plan`, with the `patterns`
of poles that are left.
"""
