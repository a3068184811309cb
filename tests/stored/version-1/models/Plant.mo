package Plant
  model Bill
    Real mass(unit="kg"), price(unit="Price");
    Real cost(unit="EUR") = mass*price;
    Real wrong(unit="EUR") = price;
    Real known(unit="EUR") = mass;
  end Bill;
  model Old
    Vendor.Length x;
    Real y(unit="mm") = x;
    Real f(unit="Hz");
    Real w(unit="rad/s") = f;
    Real r(unit="degRe");
    Real T(unit="K") = 1.25*r + 273.15;
  end Old;
  model Fitted
    Real v(unit="m/s");
    Real p(unit="Pa") = 3.7*v;
  end Fitted;
  model Off
    Vendor.Length x;
    Real t(unit="s") = x;
  end Off;
end Plant;
