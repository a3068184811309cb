package Arrays
  model Homogeneous
    Real r[3](each unit="m"), f[3](each unit="N"), J[3,3](each unit="kg.m2"), w[3](each unit="s-1");
    Real work = r*f; //~ work in J
    Real spin[3] = J*w; //~ spin in J.s
    Real S[3,3] = transpose(skew(r)) + diagonal(r) + fill(r[1], 3, 3); //~ S in m
    Real total = sum(f) + max(f) + sum(f[i] for i in 1:3); //~ total in N
    Real squares[3] = {r[i]^2 for i in 1:3}; //~ squares in m2
    Real joined[6] = cat(1, r, r); //~ joined in m
    Real tail[2] = r[2:end]; //~ tail in m
    Real grid[5] = linspace(0, r[1], 5); //~ grid in m
    Real wrong[3](each unit="N") = cross(r, f); //~ error unit-mismatch
    Real summed(unit="m") = sum(r[i]*r[i] for i in 1:3); //~ error unit-mismatch
  equation
    f + f = zeros(3);
    for i in 1:size(r, 1) loop
      der(r[i]) = f[i]; //~ error unit-mismatch
    end for;
  end Homogeneous;
  model Heterogeneous
    Real polar[2](unit={"V", "rad"}), x(unit="m"), t(unit="s");
    Real size = polar[1]; //~ size in V
    Real both[2] = {x, t}; //~ both[1] in m //~ both[2] in s //~ both free
    Real same[2] = {x, 2*x}; //~ same in m
    Real partly[2] = {x, other}; //~ other free
    Real other;
    Real states[3], flagged[Boolean](unit={"s", "m"});
    Real last = polar[end], off = flagged[false]; //~ last in rad //~ off in s
    Real wrong(unit="V") = polar[2]; //~ error unit-mismatch
    Real swapped[2](unit={"s", "m"}) = {x, t}; //~ error unit-mismatch
    Real spread[2](each unit="m") = {x, t}; //~ error unit-mismatch
  equation
    states[1] = x;
    states[2] = der(states[1]); //~ states[2] in m/s
    for i in 3:3 loop
      states[i] = der(states[i - 1]);
    end for;
  end Heterogeneous;
  model StateSpace "The matrix need not be dimensionless"
    Real x[2], A[2,2], lag(unit="s"); //~ A free
  equation
    lag*der(x) = A*x;
  end StateSpace;
  model Normalised "Olsson 2025, section 4"
    Real length, direction[3], offset[3](each unit="m");
    Real one(unit="1");
  equation
    direction*direction = one;
    direction*length = offset; //~ length in m //~ direction in 1
  end Normalised;
  model Demanded
    Real x(unit="m"), t(unit="s"), v[2];
    Real both[2] = {x, t}; //~ error unit-mismatch
  equation
    v[1] = x; //~ v in m
    annotation(__UnitCheck(homogeneousArrays=true));
  end Demanded;
  model OfComponents
    model Cell
      parameter Real size(unit="m");
      Real u;
    end Cell;
    Real x(unit="m"), t(unit="s");
    Cell cells[2](each size=x, u={x, t});
    Cell wrong[2](size={x, t}); //~ error unit-mismatch
    Real all(unit="m") = sum(cells.size);
    Real some(unit="s") = cells[1].size; //~ error unit-mismatch
    Real second(unit="s") = cells[2].u;
  end OfComponents;
end Arrays;
