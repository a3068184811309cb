model Case
  import Modelica.Constants.pi;
  parameter Real f(unit = "Hz") = 50, w(unit = "rad/s") = 2*pi*f, either(unit = "1/s") = 3, start(unit = "s") = 0;
  Real wave = sin(f*time); //~ warning radian-mismatch
  Real late = cos(3*f*(time - start) + 0.1); //~ warning radian-mismatch
  Real fast = sin(2*pi*w*time); //~ warning radian-mismatch
  Real slow(unit = "rad/s") = f/(2*pi); //~ warning radian-mismatch //~ says wrong side
  Real back(unit = "Hz") = 2*pi*w; //~ warning radian-mismatch
  Real good = sin(2*pi*f*time) + sin(pi*f*time) + sin(6.283*f*time) + sin(w*time) + sin(either*time);
  Real right(unit = "Hz") = w/(2*pi);
end Case;
