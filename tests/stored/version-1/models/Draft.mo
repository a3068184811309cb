model Draft
  Real x(unit="m/");
end Draft;
