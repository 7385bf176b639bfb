"""Systems with true solutions, chosen for what is hard to print or to draw."""

TODA = """system toda
  u''[n] = (1 + u'[n])*(u[n-1] - 2*u[n] + u[n+1])
solution tanh
  u = a ± sinh(d)*tanh(d*n ± sinh(d)*t + delta)
"""
HYBRID = """system hybrid
  u'[n] = (1 + alpha*u[n] + beta*u[n]^2)*(u[n-1] - u[n+1])
solution tanh
  xi = d*n + (alpha^2 - 4*beta)/(2*beta)*tanh(d)*t + delta
  u = (-alpha ± sqrt(alpha^2 - 4*beta)*tanh(d)*tanh(xi))/(2*beta)
solution tanh
  xi = d*n + 2*a^2*beta*(tanh(d)^2 - 1)/tanh(d)^3*t + delta
  u = -alpha/(2*beta) + a*(tanh(xi)^2 - coth(d)^2)
  where alpha^2 = 4*beta
"""
ELLIPTIC = """system mkdv
  u'[n] = (alpha + u[n]^2)*(u[n+1] - u[n-1])
solution elliptic
  s = sn(d, m)/dn(d, m)
  u = sqrt(alpha*m)*s*cn(d*n + 2*alpha*s*t + delta, m)
"""
VOLTERRA = """system volterra
  u'[n] = u[n]*(v[n] - v[n-1])
  v'[n] = v[n]*(u[n+1] - u[n])
solution tanh
  u = c*coth(d) - c*tanh(d*n - c*t + delta)
  v = c*coth(d) + c*tanh(d*n - c*t + delta)
"""
AWKWARD_NAMES = """system
  functions N
  parameters E, S, D, C, gamma, lambda, c_1, ω, equations, if
  N_t + (E + S + D + C + gamma + lambda + c_1 + ω + equations + if)*diff(N^2, x)/2 = 2^(-1)*N_xx
solution
  k = E + S + D + C + gamma + lambda + c_1 + ω + equations + if
  N = -c1/k*(1/3 + tanh(c1*x + 1/3*c1^2*t + I*pi/4))
"""
SQUARE_LATTICE = """system
  u'[n,m] = u[n,m]*(u[n+1,m] - u[n,m] + alpha*(u[n,m+1] - u[n,m]))
solution
  u = c/(1 + alpha)*(coth(d) + tanh(d*n + d*m + c*t + delta))
"""
TAU_FUNCTION = """system
  u_t + 6*u*u_x + u_xxx = 0
solution
  f = abs(a) + exp(k*x - k^3*t)
  u = 2*diff(log(f), x, 2)
  assume k > 1000
"""
CIRCULAR = """system
  u_t - 6*u^2*u_x + u_xxx = 0
solution sech
  u = ±c*sec(c*x + c^3*t + delta)
solution sech
  u = ±c*csch(c*x - c^3*t + delta)
solution tanh
  u = ±c*tan(c*x - 2*c^3*t + delta)
"""
ANGLE = """system
  u_t = 2 - sin(u)
solution tanh
  u = pi/2 + 2*atan(tan(sqrt(3)/2*t + delta)/sqrt(3))
"""
ALL = {
    "circular": CIRCULAR,
    "angle": ANGLE,
    "tau function": TAU_FUNCTION,
    "toda": TODA,
    "hybrid": HYBRID,
    "elliptic": ELLIPTIC,
    "volterra": VOLTERRA,
    "awkward names": AWKWARD_NAMES,
    "square lattice": SQUARE_LATTICE,
}
