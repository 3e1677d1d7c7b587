// The body of a Bokeh tick formatter: 3.5e6 where Bokeh would write 3.500e+6.
const value = +tick.toPrecision(10);
const plain = value === 0 || (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e5);
return (plain ? String(value) : value.toExponential().replace("+", "")).replace("-", "−");
