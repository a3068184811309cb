within Outer.Inner;
final encapsulated partial package 'Every thing' "a" + "b"
  import A.B;
  import C = A.B "described";
  import A.*;
  import A.{D, E};
  defineunit USD;
  defineunit Rate(exp="USD/h", weight=2);
  type Open = enumeration(:);
  type Mode = enumeration(on "On", off annotation(Evaluate=true));
  connector In = input Real[2](each unit="m");
  expandable connector Bus end Bus;
  function df = der(f, x, y);
  operator record R
    encapsulated operator '*'
      pure function times end times;
    end '*';
    encapsulated operator function '0' end '0';
  end R;
  impure function f
    input Real[2] x[:, size(x, 1)] := .5;
    output Real y = 1.e-3 + 2E5 + 3.;
  algorithm
    (y, , z) := .A.g(x[end, end - 1:2:end], function h(k=1), name=if a then 1 elseif b then 2 else 3);
    while not a and b or c loop break; end while;
    for i, j in 1:2 loop return; end for;
    y := sum(x[i] for i in 1:2) + pure(g(1)) + (x .* x ./ x .^ 2 .+ x .- x)[1] + (g(1)).re;
    external "C" y = g(x, size(x, 1)) annotation(Library="m");
    annotation(derivative(order=2, noDerivative=x) = df);
  end f;
  redeclare replaceable model extends Base(a.b.c=1, final d(start=2) = 3 "why")
    extends Other(break x, break connect(a, b[1].c), y=break, redeclare each final Real z[2] = {1, 2});
    inner outer replaceable flow discrete input Real p, q = 1 if on "d" constrainedby Real(min=0) "c";
    replaceable package Medium = Water(redeclare replaceable model M = N constrainedby O) constrainedby Any;
    stream Real h; /* comment */ // another
  protected
    constant String s = "a \"quoted\" \\";
  initial equation
    x = {i for i in Mode};
  equation
    connect(a.b[1], .c);
    if initial() then x = [1, 2; 3, 4]; elseif x <> 1 then der(x) = -x^2; else end if;
    when {x >= 1, x <= 2} then reinit(x, 0); elsewhen x == 2 then end when;
  initial algorithm
    x := {};
  public
    Real last;
  end Base;
end 'Every thing';
