"""Steps that a user of this field might write, each true or false by a calculation on paper."""

import sympy

from ssx_verify.claims.numbers import Undecided as Undecided

SYMBOLS = {
    **{name: sympy.Symbol(name, real=True) for name in "xyw"},
    **{name: sympy.Symbol(name, nonnegative=True) for name in "ab"},
    **{name: sympy.Symbol(name, positive=True) for name in "pqr"},
    **{name: sympy.Symbol(name, positive=True, integer=True) for name in "nk"},
    **{name: sympy.Symbol(name, integer=True) for name in "ij"},
    **{name: sympy.Symbol(name) for name in "zu"},
    "m": sympy.Symbol("m", nonnegative=True, integer=True),
    "v": sympy.Symbol("v", negative=True),
    "prime": sympy.Symbol("prime", prime=True),
    "imaginary": sympy.Symbol("imaginary", imaginary=True),
    "extended": sympy.Symbol("extended", extended_positive=True),
    "f": sympy.Function("f"),
}

TRUE = """
(z + u)**2 == z**2 + 2*z*u + u**2
(z**2 - 1)/(z - 1) == z + 1
1/(n*(n + 1)) == 1/n - 1/(n + 1)
exp(z + u) == exp(z)*exp(u)
exp(x/2)**2*exp(x/3) == exp(4*x/3)
log(p*q) == log(p) + log(q)
log(p**2 + p) == log(p) + log(p + 1)
log(1 + 1/n) == log(n + 1) - log(n)
log(8*p)/log(2) == 3 + log(p)/log(2)
4**n == 2**(2*n)
6**x == 2**x*3**x
2**(n + 1) - 2**n == 2**n
z**(m + 1) == z*z**m
p**(x + y) == p**x*p**y
(p*q)**x == p**x*q**x
(1 - 1/(n + 1))**n == (n/(n + 1))**n
(1 + 1/n)**n == exp(n*log(1 + 1/n))
(1 - 1/(2*n))**(n + 1) == (1 - 1/(2*n))**n*(2*n - 1)/(2*n)
(1 - 1/n)**(n + 1) == (1 - 1/n)**n*(1 - 1/n)
sqrt(a*b) == sqrt(a)*sqrt(b)
sqrt(a**2 + 2*a + 1) == a + 1
(sqrt(a + 1) - sqrt(a))*(sqrt(a + 1) + sqrt(a)) == 1
sqrt(n + 1) - sqrt(n) == 1/(sqrt(n + 1) + sqrt(n))
sin(z)**2 + cos(z)**2 == 1
sin(2*x) == 2*sin(x)*cos(x)
cos(x + y) == cos(x)*cos(y) - sin(x)*sin(y)
sin(x) == 2*sin(x/2)*cos(x/2)
1 + tan(x)**2 == 1/cos(x)**2
cosh(x)**2 - sinh(x)**2 == 1
exp(I*x) == cos(x) + I*sin(x)
atan(p) + atan(1/p) == pi/2
factorial(n + 1) == (n + 1)*factorial(n)
factorial(n)/factorial(n - 1) == n
gamma(p + 1) == p*gamma(p)
binomial(n, 2) == n*(n - 1)/2
binomial(n + 1, k + 1) == binomial(n, k) + binomial(n, k + 1)
k*binomial(n, k) == n*binomial(n - 1, k - 1)
binomial(2*n, n) == factorial(2*n)/factorial(n)**2
harmonic(n + 1) - harmonic(n) == 1/(n + 1)
Max(x, y) + Min(x, y) == x + y
Abs(x*y) == Abs(x)*Abs(y)
Abs(x - y)**2 == (x - y)**2
floor(n/2) + ceiling(n/2) == n
(-1)**n + (-1)**(n + 1) == 0
(-2)**n == (-1)**n*2**n
Piecewise((x, x > 0), (-x, True)) == Abs(x)
f(x)*(x + 1) == x*f(x) + f(x)
Sum(i, (i, 1, n)) == n*(n + 1)/2
Sum(i**2, (i, 0, m)) == m*(m + 1)*(2*m + 1)/6
Sum(i**3, (i, 1, n)) == Sum(i, (i, 1, n))**2
Sum(2**-i, (i, 1, n)) == 1 - 2**-n
Sum(i*2**i, (i, 1, n)) == (n - 1)*2**(n + 1) + 2
Sum(2**-i, (i, 0, oo)) == 2
Sum(i/3**i, (i, 1, oo)) == 3/4
Sum(1/(i*(i + 1)), (i, 1, n)) == n/(n + 1)
Sum(1/(i*(i + 1)), (i, 1, oo)) == 1
Sum(1/i, (i, 1, n)) == harmonic(n)
Sum(1/i**2, (i, 1, oo)) == pi**2/6
Sum(z**i/factorial(i), (i, 0, oo)) == exp(z)
Sum(i*exp(-p)*p**i/factorial(i), (i, 0, oo)) == p
Sum(binomial(n, i), (i, 0, n)) == 2**n
Sum(i*binomial(n, i), (i, 0, n)) == n*2**(n - 1)
Sum(binomial(n, i)*(-1)**i, (i, 0, n)) == 0
Sum(binomial(n, i)*p**i*q**(n - i), (i, 0, n)) == (p + q)**n
Sum(i*binomial(n, i)*(1/3)**i*(2/3)**(n - i), (i, 0, n)) == n/3
Sum((1 - 1/(2*n))**i/(2*n), (i, 0, n - 1)) == 1 - (1 - 1/(2*n))**n
Sum((1/(1 + p))**i, (i, 0, oo)) == (1 + p)/p
(1 - p)*Sum(p**i, (i, 0, m)) == 1 - p**(m + 1)
Sum(j, (j, 1, i), (i, 1, n)) == n*(n + 1)*(n + 2)/6
Sum(z, (i, 1, n)) == n*z
Sum(i*factorial(i), (i, 1, n)) == factorial(n + 1) - 1
Product(i, (i, 1, n)) == factorial(n)
Product(1 - 1/(i + 1), (i, 1, n)) == 1/(n + 1)
Product(1 - 1/(2*n), (i, 1, n)) == (1 - 1/(2*n))**n
Integral(exp(-x), (x, 0, a)) == 1 - exp(-a)
Integral(exp(-p*x), (x, 0, oo)) == 1/p
Integral(x**2, (x, 0, y)) == y**3/3
Integral(1/x, (x, 1, p)) == log(p)
Integral(x*exp(-x), (x, 0, oo)) == 1
Integral(exp(-x**2), (x, -oo, oo)) == sqrt(pi)
Integral((1 - x)**n, (x, 0, 1)) == 1/(n + 1)
Integral(log(x), (x, 0, 1)) == -1
Integral(sin(x), (x, 0, pi)) == 2
Integral(1/(1 + x**2), (x, 0, 1)) == pi/4
Derivative(p*log(p), p) == log(p) + 1
Derivative((1 - exp(-z))/z, z) == (z*exp(-z) - 1 + exp(-z))/z**2
Limit((1 + 1/n)**n, n, oo) == E
sqrt(3 + 2*sqrt(2)) == 1 + sqrt(2)
GoldenRatio**2 == GoldenRatio + 1
x + 1 >= x
x**2 + y**2 >= 2*x*y
(x - y)**2 + (y - w)**2 + (w - x)**2 >= 0
x**2 + y**2 + w**2 >= x*y + y*w + w*x
(x - 1)**4 + exp(y) + Abs(w) >= 0
x**2 - x + 1 >= 3/4
x**4 - 3*x**2 + x + 4 >= 0
p + 1/p >= 2
(a + b)/2 >= sqrt(a*b)
sqrt(a) + sqrt(b) >= sqrt(a + b)
1 + a/2 >= sqrt(1 + a)
1/(2*sqrt(n)) >= sqrt(n + 1) - sqrt(n)
n >= sqrt(n)
n**2 >= n
(m - 1)*(m - 2) >= 0
i**2 >= i
n/(2*n - 1) >= 1/2
1 >= n/(2*n - 1)
(n + 1)/n**2 >= 1/n
1/(1 + a) >= 1 - a
v**2 >= v
Abs(z) >= 0
exp(x) >= 1 + x
exp(a) >= 1 + a + a**2/2 + a**3/6 + a**4/24
1 - a + a**2/2 >= exp(-a)
1 - exp(-a) >= a/(1 + a)
1 - exp(-a*b) >= 0
exp(x) + exp(-x) >= 2
exp(a + b) >= 1 + a + b
exp(p) >= E*p
1 - exp(-a/(1 + a)) >= (1 - 1/E)*a/(1 + a)
a >= log(1 + a)
log(1 + a) >= a/(1 + a)
log(1 + a) >= 2*a/(2 + a)
p - 1 >= log(p)
p*log(p) >= p - 1
log(n) >= 0
(1 + a)*log(1 + a) - a >= a**2/(2 + a)
2**n >= n + 1
2**m >= 1
1 >= 2**-a
1 - 2**-n >= 1/2
(1 + a)**n >= 1 + n*a
factorial(n) >= 1
binomial(n, 2) >= 0
harmonic(n) >= 0
a >= sin(a)
cos(x) >= 1 - x**2/2
1 >= sin(x)
cosh(x) >= 1
a >= atan(a)
1 >= tanh(x)
Max(x, y) >= x
Max(a, b) >= (a + b)/2
1 >= Min(1, a)
Min(1, a) >= 1 - exp(-a)
Abs(x) + Abs(y) >= Abs(x + y)
x >= floor(x)
ceiling(p) >= p
floor(a) >= 0
floor(n/2) >= (n - 1)/2
2 >= Sum(2**-i, (i, 0, n))
exp(-1) >= (1 - 1/n)**n
(1 - 1/(n + 1))**n >= exp(-1)
1 - (1 - 1/n)**n >= 1 - 1/E
1 - (1 - 1/(2*n))**n >= 1 - exp(-1/2)
exp(-2) >= (1 - 2/n)**n
exp(-a) >= (1 - a/(a + p))**(a + p)
exp(-1/(1 + a)) >= (1 - 1/((1 + a)*n))**n
exp(a) >= (1 + a/n)**n
E >= (1 + 1/p)**p
(1 + 1/n)**(n + 1) >= E
(1 + 1/(n + 1))**(n + 1) >= (1 + 1/n)**n
(1 - 1/(n + 1))**(n + 1) >= 1/4
exp(-n*a/(1 + a)) >= (1 - a/(1 + a))**n
pi >= 3
(2*n - 1)/(n**2 + n - 1), n, oo -> 0
n/(2*n - 1), n, oo -> 1/2
(2*z + 1)/(z + 3), z, oo -> 2
(1 - 1/n)**n, n, oo -> exp(-1)
(1 - a/n)**n, n, oo -> exp(-a)
(1 + x/n)**n, n, oo -> exp(x)
(1 + z/n)**n, n, oo -> exp(z)
(1 + 1/z)**z, z, oo -> E
n*(E - (1 + 1/n)**n), n, oo -> E/2
(1 - 1/n**2)**n, n, oo -> 1
(1 - 1/sqrt(n))**n, n, oo -> 0
(1 - 1/n)**(n**2), n, oo -> 0
n*(1 - log(n)/n)**n, n, oo -> 1
(2 - 2**(1 - k))/(k/2 + 1 - 2**-k), k, oo -> 0
n**10/2**n, n, oo -> 0
(3**n + 2**n)/(3**n - n), n, oo -> 1
(2**n + 3**n)**(1/n), n, oo -> 3
(1/(1 + p))**n, n, oo -> 0
(-1/2)**n, n, oo -> 0
(-1)**n/n, n, oo -> 0
n**(1/n), n, oo -> 1
n*(2**(1/n) - 1), n, oo -> log(2)
log(n)/n**p, n, oo -> 0
n**-p + exp(-q*n) + 1/n, n, oo -> 0
log(log(n))/log(n), n, oo -> 0
log(n + 1)/log(n), n, oo -> 1
sqrt(n**2 + n) - n, n, oo -> 1/2
exp(-2**n), n, oo -> 0
a/n, n, oo -> 0
a*n/(1 + p*n), n, oo -> a/p
(n + z)/(n + u), n, oo -> 1
1/(1 + p*n), n, oo -> 0
2**n/factorial(n), n, oo -> 0
factorial(n)**(1/n)/n, n, oo -> exp(-1)
n**n*exp(-n)*sqrt(n)/factorial(n), n, oo -> 1/sqrt(2*pi)
binomial(2*n, n)*sqrt(n)/4**n, n, oo -> 1/sqrt(pi)
binomial(n, 3)/n**3, n, oo -> 1/6
harmonic(n)/log(n), n, oo -> 1
harmonic(2*n) - harmonic(n), n, oo -> log(2)
floor(n/2)/n, n, oo -> 1/2
floor(p*n)/n, n, oo -> p
ceiling(sqrt(n))/sqrt(n), n, oo -> 1
floor(1/p), p, oo -> 0
sin(n)/n, n, oo -> 0
n*Max(2/n, 5/n**2), n, oo -> 2
Min(1, a/n), n, oo -> 0
Sum(i/n**2, (i, 1, n)), n, oo -> 1/2
atan(x), x, -oo -> -pi/2
erf(x), x, oo -> 1
tanh(x), x, oo -> 1
exp(x), x, -oo -> 0
n**2/(n + 1), n, oo -> oo
log(p), p, 0 -> -oo
1/x**2, x, 0 -> oo
sin(x)/x, x, 0 -> 1
sin(z)/z, z, 0 -> 1
(1 - cos(x))/x**2, x, 0 -> 1/2
(exp(x) - 1 - x)/x**2, x, 0 -> 1/2
(1 - exp(-p*a))/a, a, 0 -> p
log(1 + x)/x, x, 0 -> 1
p*log(p), p, 0 -> 0
p**p, p, 0 -> 1
(1 - p)**(1/p), p, 0 -> exp(-1)
(1 - (1 - p)**n)/p, p, 0 -> n
exp(-1/p), p, 0 -> 0
x*sin(1/x), x, 0 -> 0
(x**2 - y**2)/(x - y), x, y -> 2*y
(p**n - 1)/(p - 1), p, 1 -> n
Abs(x), x, 0 -> 0
gamma(p), p, 1 -> 1
asin(x)/x, x, 0 -> 1
Piecewise((5, Eq(x, 1)), (x, True)), x, 1 -> 1
"""

FALSE = """
(x + 1)**2 == x**2 + 1
sqrt(x**2) == x
log(p + q) == log(p) + log(q)
Abs(x + y) == Abs(x) + Abs(y)
floor(x) + floor(y) == floor(x + y)
Max(p, 10**5) == 10**5
0**m == 0
Sum(i, (i, 1, n)) == n**2/2
Sum(binomial(m, i)*(-1)**i, (i, 0, m)) == 0
Sum(2**-i, (i, 1, oo)) == 2
Integral(exp(-x), (x, 0, a)) == exp(-a)
Derivative(x**3, x) == 2*x**2
exp(x/10**20) == 1
acosh(1 + 10**-8) == 0
0 >= acosh(1 + 10**-8)
p**2 >= p
(a - 3)**2 >= 1/100
1/((5 - a)*(6 - a)) >= 0
p >= 10**-20
10**20 >= n
2**n >= n**2
exp(a) >= 1 + 2*a
exp(x) >= 1 + x + x**2/2
log(1 + a) >= a - a**2/3
(1 - 1/n)**n >= exp(-1)
exp(-a) >= (1 - a/n)**n
exp(-1) - 10**-5 >= (1 - 1/n)**n
factorial(n) >= 2**n
x*y >= 0
1/(1 + a*n), n, oo -> 0
exp(-a*n), n, oo -> 0
n**-a, n, oo -> 0
(1/(1 + a))**n, n, oo -> 0
p**n, n, oo -> 0
(1 - 1/n)**n, n, oo -> 1
(1 - 1/n)**n, n, oo -> 3679/10000
(-1)**n, n, oo -> 1
ceiling(n/2) - floor(n/2), n, oo -> 1
(1/2)**(1/x), x, 0 -> 1
Piecewise((1, x <= 4), (0, True)), x, 4 -> 1
Abs(x)/x, x, 0 -> 1
Abs(z)/z, z, 0 -> 1
floor(x), x, 1 -> 1
atan(1/x), x, 0 -> pi/2
(a*n + 1)/(a*n + 2), n, oo -> 1
"""


def parsed(line):
    """The name of the step, and its arguments."""
    name = "tends_to" if "->" in line else "identity" if "==" in line else "no_less"
    sign = {"tends_to": " -> ", "identity": " == ", "no_less": " >= "}[name]
    return name, sympy.sympify(line.replace(sign, ", "), SYMBOLS, rational=True)


def lines(text):
    return text.strip().splitlines()
