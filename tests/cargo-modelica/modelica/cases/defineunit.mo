package Definitions "After Aronsson and Broman 2009"
  defineunit Wage(exp="EUR/h");
  defineunit EUR;
  model Enclosed
    Real wage(unit="Wage"), hours(unit="h");
    Real pay(unit="EUR") = wage*hours;
    Real thousands(unit="kEUR") = pay/1000;
    Real slipped(unit="kEUR") = pay; //~ error scale-mismatch
    Real wrong(unit="EUR") = wage; //~ error unit-mismatch
  end Enclosed;
  model Stock
    defineunit item;
    Real count(unit="item");
  end Stock;
  model Inherited
    extends Stock;
    Real price(unit="EUR/item");
    Real worth = price*count; //~ worth in EUR
  end Inherited;
  model FromComponent
    Stock stock;
    Real rate(unit="item/s") = der(stock.count);
  end FromComponent;
  model OutOfScope
    Real count(unit="item"); //~ warning unknown-unit
  end OutOfScope;
  model Repeated "The same definition may stand twice, however it is written"
    defineunit EUR;
    defineunit N(exp="m.kg.s-2");
    defineunit J(exp="N.m", weight=2);
    Real work(unit="J"); //~ complete
  end Repeated;
  model Weighted
    defineunit Thrust(exp="kg.m3.s-5", weight=2);
    defineunit Push(exp="kg.m3.s-5", weight=3);
    defineunit Thrust(exp="kg.m3.s-5", weight=2);
    Real m(unit="kg"), x(unit="m"), t(unit="s");
    Real y = m*x^3/t^5; //~ y in Thrust
  end Weighted;
  model Conflict
    defineunit Wage(exp="EUR/kg"); //~ error defineunit-conflict //~ says first defined here
  end Conflict;
  model Redefined
    defineunit N(exp="kg"); //~ error defineunit-conflict
  end Redefined;
  model Cycle
    defineunit Hen(exp="Egg.s"); //~ error defineunit-cycle //~ says `Egg` is defined here
    defineunit Egg(exp="Hen/m");
  end Cycle;
  model Parts
    defineunit item(exp="kg"); //~ error defineunit-conflict
  end Parts;
  model Meeting "Definitions that are sound apart conflict where they meet"
    Stock stock;
    Parts parts;
  end Meeting;
end Definitions;
