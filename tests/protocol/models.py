"""Systems that the tests of several features use."""

TODA = """\
system toda
  u''[n] = (1 + u'[n])*(u[n-1] - 2*u[n] + u[n+1])
"""

TODA_KINK = """
solution tanh
  xi = d*n + sinh(d)*t + delta
  u = a0 + sinh(d)*tanh(xi)
"""

CATENARY = "a*y'' = sqrt(1 + y'^2)\nsolution\n  y = a*cosh((x - x0)/a)\n"
KDV = """\
system kdv
  u_t + 6*u*u_x + u_xxx = 0
"""

LONG_WAVE = """\
system long_wave
  u_t + u*u_x + v_x = 0
  v_t + u_x + (u*v)_x + u_xxx/3 = 0
"""

HYBRID = """\
system hybrid
  parameters alpha, beta
  u'[n] = (1 + alpha*u[n] + beta*u[n]^2)*(u[n-1] - u[n+1])
"""

FISHER = """\
system fisher
  u_t = u_xx + u*(1 - u)
"""
"""It has three real families and a complex one."""

COMPETITION = """\
system competition
  degrees u = 1, v = 2
  u_t = u_xx + u*(1 - u - a*v)
  v_t = k*v_xx + r*v*(1 - b*u - v)
"""
"""Its real families take more than a screen."""

WITHOUT_KINKS = """\
system volterra
  u'[n] = u[n]*(u[n+1] - u[n-1])
"""

HARD = """\
system hard
  ansatz all
  p'[n] = (1 + p[n]*u[n] + q[n]*v[n])*(p[n+1] + p[n-1]) - 2*p[n]
  q'[n] = (1 + p[n]*u[n] + q[n]*v[n])*(q[n+1] + q[n-1]) - 2*q[n]
  u'[n] = -(1 + p[n]*u[n] + q[n]*v[n])*(u[n+1] + u[n-1]) + 2*u[n]
  v'[n] = -(1 + p[n]*u[n] + q[n]*v[n])*(v[n+1] + v[n-1]) + 2*v[n]
"""
"""With `ENDLESS` for settings, no machine ends this search."""

EASY_AT_FIRST = """\
system easy_at_first
  ansatz all
  u'[n] = (1 - u[n]^2)*(u[n+1] - u[n-1])
  v'[n] = (1 - v[n]^2)*(v[n+1] - v[n-1]) + a*(u[n] - v[n])*(v[n+2] + u[n-2]*v[n+3] + b*v[n-3])
"""
"""It has a kink of degree 1, and with `ENDLESS` no end either."""

ENDLESS = {"maxDegree": 6, "timeout": 1000}
